"""python run.py demo | test | lint [ARGUMENT ...]

Installs what the task needs into .venv, and runs it. Further arguments go to `sekelas serve` or to pytest.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
TASKS = {
    "demo": ["sekelas serve --demo"],
    "test": ["pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder"],
    "lint": ["ruff check .", "ruff format --check .", "mypy", "lint-imports --no-cache --no-logo"],
}


def program(name: str) -> str:
    return str(VENV / "Scripts" / f"{name}.exe" if sys.platform == "win32" else VENV / "bin" / name)


def install(for_development: bool) -> None:
    """Again only once pyproject.toml has changed."""
    if not Path(program("pip")).exists():
        venv.create(VENV, with_pip=True, symlinks=sys.platform != "win32")
    stamp = VENV / (".dev" if for_development else ".demo")
    if not stamp.exists() or stamp.stat().st_mtime < (ROOT / "pyproject.toml").stat().st_mtime:
        print("Installing into .venv. This takes a minute or two.", file=sys.stderr)
        run([program("python"), "-m", "pip", "install", "--quiet", "--editable", ".[dev]" if for_development else "."])
        stamp.touch()


def run(command: list[str]) -> None:
    if code := subprocess.call(command):
        sys.exit(code)


def become(command: list[str]) -> None:
    """Signals then reach the command itself. Windows cannot do that, but sends Ctrl+C to both."""
    if sys.platform != "win32":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_signal: None)
    run(command)


def main(task: str = "", *arguments: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (nothing has checked the version yet)
        sys.exit(f"Sekelas needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if task not in TASKS:
        sys.exit(__doc__)
    os.chdir(ROOT)
    install(for_development=task != "demo")
    if task == "test":
        os.environ["PYTHONUTF8"] = "1"  # the tests' own files; tests/faults/test_systems.py runs the product without it
    *first, last = ([program(name), *words] for name, *words in map(str.split, TASKS[task]))
    for command in first:
        run(command)
    become([*last, *arguments])


if __name__ == "__main__":
    main(*sys.argv[1:])
