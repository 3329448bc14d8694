import pytest
from click.testing import CliRunner

from service.cli import main

FILES = {
    "timeslots": "id,days,start,end\nT1,Mon,08:00,09:40\nT2,Tue;Thu,13:00,14:40\n",
    "courses": 'id,name,class_size\nIF101,Basis Data,1\nMN110,"Étika, Hukum",40\n',
    "lecturers": "id,courses,timeslots\n0011,IF101,T1\n0012,MN110,T2\n",
    "students": "id,courses,timeslots\n00123,IF101;MN110,any\n00124,IF101,T1\n",
}


@pytest.fixture
def folder(tmp_path):
    """Writes a small clean programme, with any table replaced by the given text or bytes."""

    def write(name="programme", **tables):
        path = tmp_path / name
        path.mkdir(exist_ok=True)
        for table, content in (FILES | tables).items():
            (path / f"{table}.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def sekelas():
    return lambda *args: CliRunner().invoke(main, list(map(str, args)), catch_exceptions=False)
