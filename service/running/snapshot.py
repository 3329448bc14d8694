"""What a run matches, and the files that reproduce a release."""

import json
import shlex

from sqlite_utils import Database

from matcher.matching.pins import holding
from matcher.model import Programme
from matcher.result import Result
from service.campus.busy import without_campus_times
from service.outcomes.owed import promised
from service.sheets.programme import programme_files
from service.sheets.writing.results import result_files
from service.store import counted, releases, timetables
from service.store.releases import Release
from service.wording.templating import templates


def match_input(db: Database, revision: int) -> Programme:
    return without_campus_times(counted.snapshot(db, revision), timetables.busy(db, revision))


def reproduction(db: Database, release: Release) -> dict[str, str]:
    """By path: the release's input, the release before it, its own result, and the command that leads there."""
    programme = match_input(db, release.revision)
    folders = {"programme": programme_files(programme), "published": _files(db, release)}
    options = ["--out", "result", "--seed", str(release.summary["seed"]), "--prefer", release.prefer]
    options += [] if release.exchange else ["--no-exchange"]
    options += [] if release.policy == "most" else ["--policy", release.policy]
    if source := releases.get(db, release.restores):
        folders["restored"] = programme_files(holding(programme, releases.result(db, source)))
    elif before := releases.get(db, release.number - 1):
        kept = None if release.phase == "open" else promised(db, before, release.revision)
        folders["previous"] = _files(db, before, kept)
        options += ["--start" if release.phase == "open" and release.has_proof else "--previous", "previous"]
        options += [] if release.phase == "open" else ["--guarantee"]
    options += [] if "previous" in folders else ["--quick"]
    command = ["sekelas", "match", "restored" if source else "programme", *options]
    note = templates.get_template("coordinator/reproduce.txt").render(release=release, command=shlex.join(command))
    return {"README.txt": note} | {
        f"{folder}/{name}": text for folder, files in folders.items() for name, text in files.items()
    }


def _files(db: Database, release: Release, result: Result | None = None) -> dict[str, str]:
    """Those of an earlier version's release have no proof, and only the figures that it knew."""
    files = result_files(result or releases.result(db, release))
    if not release.has_proof:
        del files["proof.csv"]
        known = {*release.summary, "small_classes"}
        figures = {name: value for name, value in json.loads(files["summary.json"]).items() if name in known}
        files["summary.json"] = json.dumps(figures, indent=2) + "\n"
    return files
