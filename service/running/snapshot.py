"""What a run matches, and the files that reproduce a release."""

import shlex

from sqlite_utils import Database

from matcher.model import Programme
from service.campus.busy import without_campus_times
from service.sheets.programme import programme_files
from service.sheets.writing.results import result_files
from service.store import records, releases, timetables
from service.store.releases import Release
from service.wording.templating import templates


def match_input(db: Database, revision: int) -> Programme:
    return without_campus_times(records.snapshot(db, revision), timetables.busy(db, revision))


def reproduction(db: Database, release: Release) -> dict[str, str]:
    """By path: the release's input, the release before it, its own result, and the command that leads there."""
    folders = {
        "programme": programme_files(match_input(db, release.revision)),
        "published": result_files(releases.result(db, release)),
    }
    command = ["sekelas", "match", "programme", "--out", "result", "--seed", str(release.summary["seed"])]
    command += ["--prefer", release.prefer, *([] if release.exchange else ["--no-exchange"])]
    if before := releases.get(db, release.number - 1):
        folders["previous"] = result_files(releases.result(db, before))
        command += ["--start", "previous"] if release.phase == "open" else ["--previous", "previous", "--guarantee"]
    note = templates.get_template("coordinator/reproduce.txt").render(release=release, command=shlex.join(command))
    return {"README.txt": note} | {
        f"{folder}/{name}": text for folder, files in folders.items() for name, text in files.items()
    }
