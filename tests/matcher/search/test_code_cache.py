import os
import pickle

import pytest

from matcher.search import code_cache, compiled


def twice(number):
    return 2 * number


def flipped(data):
    middle = len(data) // 3
    return data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]


@pytest.fixture
def compiles(tmp_path, monkeypatch):
    """Calls a kernel as a new process would, and says whether it had to be compiled."""
    monkeypatch.setattr(compiled, "cache_folder", lambda: str(tmp_path))

    def compiles():
        kernel = compiled.kernel(twice)
        assert kernel(21) == 42
        return not kernel.stats.cache_hits

    return compiles


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], flipped, lambda data: bytes(len(data)), pickle.dumps]
)
def test_damaged_code_is_compiled_again_and_then_kept(compiles, tmp_path, damage):
    assert compiles() and not compiles()
    for path in filter(lambda path: path.is_file(), tmp_path.rglob("*")):
        path.write_bytes(damage(path.read_bytes()))
    assert compiles() and not compiles()


def test_a_file_that_can_be_neither_read_nor_replaced_only_costs_time(compiles, tmp_path):
    assert compiles()
    for path in [path for path in tmp_path.rglob("*") if path.is_file()]:
        path.unlink()
        path.mkdir()
    assert compiles() and compiles()


def test_a_system_without_user_ids_has_a_cache_too(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "getuid", raising=False)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert code_cache.cache_folder.__wrapped__().startswith(str(tmp_path))
