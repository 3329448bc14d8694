"""Where compiled code is kept between runs. Whatever is wrong with a file there, the cost is one more compilation."""

import hashlib
import inspect
import os
import pickle
import secrets
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import serialize

_SEAL_BYTES = hashlib.sha256().digest_size


@cache
def cache_folder() -> str:
    """The first writable place for compiled code, or a blank.

    It is named after the matcher's source, because numba alone misses changes to the steps that a kernel calls.
    """
    package = Path(__file__).parents[1]
    source = b"".join(text for file in sorted(package.rglob("*.py")) if b"@step" in (text := file.read_bytes()))
    user = os.getuid() if hasattr(os, "getuid") else None  # Windows gives each user a temporary folder instead
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (never raises)
    for root in (os.environ.get("NUMBA_CACHE_DIR"), package / "__pycache__", user_cache, tempfile.gettempdir()):
        folder = Path(root or "", f"sekelas-{user or 0}-{hashlib.sha256(source).hexdigest()[:12]}")
        with suppress(OSError):
            if root and folder.is_absolute():
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                if user in (None, folder.lstat().st_uid) and os.access(folder, os.W_OK):
                    return str(folder)
    return ""


class SealedFiles:
    """Takes the place of numba's index and data files, whose bytes it would unpickle and run unchecked.

    Each signature has one file, which starts with a hash of its name, its function's source file and its contents.
    """

    def __init__(self, folder: Path, function: Callable[..., Any]) -> None:
        self._folder, self._function = folder, function

    def load(self, key: object) -> object:
        path = self._path(key)
        with suppress(Exception):  # unpickling may raise anything
            sealed = path.read_bytes()
            if sealed[:_SEAL_BYTES] == self._seal(path, body := sealed[_SEAL_BYTES:]):
                stored_key, code = pickle.loads(body)
                return code if stored_key == key else None
        return None

    def save(self, key: object, code: object) -> None:
        """A full disk, or a file that another process holds open, leaves the code unsaved."""
        path, body = self._path(key), serialize.dumps((key, code))  # type: ignore[no-untyped-call]
        aside = path.with_suffix(f".{secrets.token_hex(4)}")
        with suppress(OSError):
            try:
                aside.write_bytes(self._seal(path, body) + body)
                aside.replace(path)
            finally:
                aside.unlink(missing_ok=True)

    def flush(self) -> None:
        for path in self._folder.glob(f"{self._function.__name__}-*.code"):
            path.unlink(missing_ok=True)

    def _path(self, key: object) -> Path:
        about = self._function.__module__, key, numba.__version__, sys.implementation.cache_tag
        return self._folder / f"{self._function.__name__}-{hashlib.sha256(repr(about).encode()).hexdigest()[:16]}.code"

    def _seal(self, path: Path, body: bytes) -> bytes:
        return hashlib.sha256(path.name.encode() + Path(inspect.getfile(self._function)).read_bytes() + body).digest()
