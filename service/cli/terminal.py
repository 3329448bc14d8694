"""What differs between the terminals of Linux, macOS and Windows."""

import io
import shlex
import sys


def print_any_text() -> None:
    """Output redirected on Windows has a code page. What that lacks is then escaped, and does not end the command."""
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding.lower() != "utf-8":
        sys.stdout.reconfigure(errors="backslashreplace")


def quoted(word: str) -> str:
    """As one argument, to be pasted into a shell. Windows' own knows no single quotes."""
    if sys.platform == "win32" and shlex.quote(word) != word:
        return '"' + word.replace('"', '""') + '"'
    return shlex.quote(word)
