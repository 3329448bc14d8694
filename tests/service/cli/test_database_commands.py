import json
import re
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pytest
from click.testing import CliRunner

from matcher import verify
from service.actions.matching import start_run
from service.cli import demo, main
from service.resources import DATA
from service.running.worker import carry_out
from service.sheets import read_assignment, read_programme
from service.store.connection import opened

DEMO = DATA / "demo"


def sekelas(*arguments, code=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result.output


def test_export_gives_back_what_was_imported(path, tmp_path):
    assert "600 students" in sekelas("import", DEMO, "--db", path)
    assert "already holds" in sekelas("import", DEMO, "--db", path)
    sekelas("export", "--db", path, "--out", tmp_path / "out")
    assert read_programme(tmp_path / "out") == read_programme(DEMO)


def test_import_is_all_or_nothing(db, path, tmp_path):
    folder, before = shutil.copytree(DEMO, tmp_path / "bad"), list(db.conn.iterdump())
    with (folder / "students.csv").open("a") as file:
        file.write("S9,,,,NOPE,any,,\n")
    assert "row 602" in sekelas("import", folder, "--db", path, code=2)
    assert list(db.conn.iterdump()) == before
    sekelas("import", folder, "--db", tmp_path / "new.db", code=2)
    assert not (tmp_path / "new.db").exists()


def test_imported_rows_may_refer_to_stored_ones(db, path, tmp_path):
    (tmp_path / "students.csv").write_text("id,courses,timeslots\ns9,DB,mon\n")
    assert "1 students" in sekelas("import", tmp_path, "--db", path)


def test_database_from_a_newer_version_is_refused(db, path):
    db["_sqlite_migrations"].insert({"migration_set": "sekelas", "name": "from_the_future", "applied_at": ""})
    assert "newer version" in sekelas("token", "--db", path, code=2)


def test_other_files_are_refused_and_left_alone(tmp_path):
    text, foreign = tmp_path / "notes.txt", tmp_path / "other.db"
    text.write_text("not a database " * 20)
    with closing(sqlite3.connect(foreign)) as other:
        other.execute("CREATE TABLE accounts (id)")
    for file in (text, foreign):
        before = file.read_bytes()
        sekelas("token", "--db", file, code=2)
        assert file.read_bytes() == before
    sekelas("export", "--db", tmp_path / "missing.db", "--out", tmp_path / "out", code=2)
    sekelas("invite", "nobody", "--db", tmp_path / "missing.db", code=2)
    assert not (tmp_path / "missing.db").exists()


def test_demo_refuses_a_real_database(path):
    sekelas("serve", "--demo", "--db", path, code=2)
    assert not path.exists()


def test_demo_shows_the_common_reasons_and_has_a_link_for_each_role(path):
    with opened(path) as db:
        assert set(demo.fill(db, 0)) == {"student", "lecturer", "coordinator", "university"}
        reasons = set(carry_out(db, start_run(db, 0), seconds=1).reasons)
    assert reasons >= {"no_class", "no_common_time", "full", "not_eligible", "quota"}


@pytest.fixture
def serving(path):
    """The real command, in a process that cannot import numba."""
    sekelas("import", DEMO, "--db", path)
    code = "import sys; sys.modules['numba'] = None; from service.cli import main; main()"
    command = [sys.executable, "-c", code, "serve", "--db", str(path), "--port", "0", "--seconds", "0.5"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())[0]
        finally:
            process.terminate()
        assert process.wait(30) == 0 or sys.platform == "win32"  # where terminating is killing


def test_import_then_serve_publishes_unasked(serving, path, tmp_path):
    assert sekelas("invite", "boss@example.edu", "--db", path).startswith(f"{serving}/enter/")
    headers = {"Authorization": f"Bearer {sekelas('token', '--db', path).strip()}"}

    def fetch(name):
        for _attempt in range(1800):
            try:
                with urlopen(Request(f"{serving}/api/v1/release{name}", headers=headers)) as response:
                    return response.read()
            except HTTPError as error:
                assert error.code == 404
                time.sleep(0.1)
        pytest.fail("nothing was published")

    summary = json.loads(fetch(""))
    for name in ("classes.csv", "roster.csv"):
        (tmp_path / name).write_bytes(fetch(f"/{name}"))
    downloaded = read_assignment(tmp_path)
    assert len({seat[:2] for seat in downloaded.seats}) == summary["requests"] - summary["unserved"] > 0
    assert verify(read_programme(DEMO), downloaded) == []
