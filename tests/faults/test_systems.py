"""What Windows lacks, taken away here. This shows that each fallback runs, and is no test on Windows itself."""

import errno
import json
import sqlite3
import subprocess
import sys
import urllib.request
from pathlib import Path
from queue import SimpleQueue
from types import SimpleNamespace

import pytest

from matcher.search import lifeline
from service.cli import terminal
from service.programme.problems import Invalid
from service.sheets.writing.output import write_folder
from service.store.connection import opened
from tests.processes import ROOT, SEKELAS, serving, starting_with, until

BARE = """
import asyncio, os, sys, warnings

def unsupported(*arguments):
    raise NotImplementedError

asyncio.SelectorEventLoop.add_signal_handler = unsupported
for name in ("nice", "killpg", "fchmod"):
    vars(os).pop(name, None)
sys.modules.update(resource=None, fcntl=None)
warnings.filterwarnings("error", category=EncodingWarning, module="service|matcher")
"""


@pytest.fixture
def bare(tmp_path):
    """No signal handlers on the loop, no priorities, no zone files, and a code page for output."""
    encodings = {"PYTHONUTF8": "0", "PYTHONIOENCODING": "cp1252", "PYTHONWARNDEFAULTENCODING": "1"}
    return starting_with(BARE, tmp_path, PYTHONTZPATH="", **encodings)


@pytest.mark.skipif(sys.platform == "win32", reason="There, terminating is killing.")
def test_the_demo_publishes_and_stops_cleanly_without_posix(bare, tmp_path):
    get = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    with serving("--demo", "--seconds", 0.5, env=bare | {"TMPDIR": str(tmp_path)}) as server:
        ended = until(lambda: {json.load(get(f"{server.address}/healthz"))["last_run"]} - {None, "running"})
        assert ended == {"published"} and b"Asia/Jayapura" in get(f"{server.address}/zone").read()
    assert server.returncode == 0 and not list(tmp_path.glob("sekelas-demo-*"))


def test_a_name_that_the_code_page_lacks_does_not_end_a_command(bare, tmp_path):
    command = [*SEKELAS, "import", ROOT / "data" / "demo", "--db", tmp_path / "Łódź.db"]
    assert "\\u0141ód\\u017a.db" in subprocess.check_output(command, env=bare, encoding="cp1252")


def test_on_windows_a_child_reads_its_input_only_once_something_is_there(monkeypatch):
    steps, waiting, parts, lines = [], [0, 3, 2], [b"1\n2", b"3\n"], SimpleQueue()

    def peek(handle):
        steps.append(handle)
        if not waiting:
            raise BrokenPipeError
        return waiting.pop(0), 0

    def read(pipe, most):
        steps.append("read")
        return parts.pop(0)

    monkeypatch.setitem(sys.modules, "_winapi", SimpleNamespace(PeekNamedPipe=peek))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=lambda number: number + 7))
    monkeypatch.setattr(lifeline, "sys", SimpleNamespace(platform="win32", stdin=SimpleNamespace(fileno=lambda: 0)))
    monkeypatch.setattr(lifeline, "os", SimpleNamespace(read=read, _exit=steps.append))
    lifeline._watch(lines)
    assert steps == [7, 7, "read", 7, "read", 7, 1] and [lines.get(), lines.get()] == [b"1", b"23"]


def test_on_windows_a_flag_is_quoted_for_its_shell(monkeypatch):
    monkeypatch.setattr(terminal, "sys", SimpleNamespace(platform="win32"))
    assert [*map(terminal.quoted, ("a.csv:shape=poll", "R&D list.csv"))] == ["a.csv:shape=poll", '"R&D list.csv"']


def test_a_file_held_open_leaves_the_whole_folder_as_it_was(tmp_path, monkeypatch):
    write_folder(tmp_path, {"classes.csv": "old", "roster.csv": "old"})
    replace = Path.replace

    def unless_open(source, target):
        if tmp_path / "roster.csv" in (source, target):
            raise PermissionError(errno.EACCES, "In use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", unless_open)
    with pytest.raises(Invalid) as refusal:
        write_folder(tmp_path, {"classes.csv": "new", "advice.csv": "new", "roster.csv": "new"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"classes.csv": "old", "roster.csv": "old"}
    assert "open in another program" in refusal.value.problems[0].fix


def test_an_old_sqlite_is_named_and_no_file_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    monkeypatch.setattr(sqlite3, "sqlite_version", "3.34.1")
    with pytest.raises(Invalid) as refusal, opened(tmp_path / "term.db"):
        pass
    said = str(refusal.value.problems[0])
    assert "SQLite 3.35 or later" in said and "3.34.1" in said and not list(tmp_path.iterdir())
