"""Files for each university's academic system and Moodle: their page, and the same files by the API."""

from collections import Counter
from collections.abc import Callable

from aiohttp import web

from service.outcomes.exports import Export
from service.sheets import csv_text
from service.sheets.writing import moodle
from service.sheets.writing.academic import academic_sheet
from service.sheets.writing.books import workbook
from service.store import releases, universities
from service.store.releases import Release
from service.translations.translate import _
from service.web.pages import attachment, render
from service.web.routing import Audience, Rejected, Route
from service.web.visit import Visit, serial

_FILES: dict[str, Callable[[Export], bytes]] = {
    "academic.csv": lambda export: csv_text(*academic_sheet(export)).encode("utf-8-sig"),
    "academic.xlsx": lambda export: workbook({"academic": academic_sheet(export)}),
    "moodle-courses.csv": lambda export: moodle.courses_csv(export).encode(),
    "moodle-users.csv": lambda export: moodle.users_csv(export).encode(),
    "moodle-by-hand.csv": lambda export: csv_text(*moodle.tasks_sheet(export)).encode("utf-8-sig"),
}
_FILE = f"{{name:{'|'.join(_FILES)}}}"
_RECENT = 8


def page(visit: Visit) -> web.Response:
    if visit.report is None:
        return render(visit, "coordinator/exports.html", export=None)
    try:
        export, mistake = _export(visit), ""
    except Rejected as error:
        export, mistake = None, str(error)
    last = visit.report.release.number
    return render(
        visit,
        "coordinator/exports.html",
        422 if mistake else 200,
        export=export,
        mistake=mistake,
        values=visit.request.query,
        universities=[] if visit.university else universities.all_of(visit.db),
        recent=releases.between(visit.db, last - _RECENT + 1, last)[::-1],
        counted=_counted(export) if export else None,
    )


def _counted(export: Export) -> dict[str, Counter[str]]:
    """Enrolments by kind of change, without those left out; and the people to see to by hand, by reason."""
    tasks = {(task.person, task.reason) for task in moodle.tasks(export)}
    left_out = {who for who, reason in tasks if reason != "old_group"}
    at_home: Counter[str] = Counter(new=len(export.now.at_home))
    hosted: Counter[str] = Counter(new=sum(1 for who, _class in export.now.hosted if who and who not in left_out))
    if export.since:
        at_home = Counter(one.kind for one in export.at_home)
        hosted = Counter(one.kind for one in export.hosted if not (one.now and one.person in left_out))
    return {"at_home": at_home, "hosted": hosted, "tasks": Counter(reason for _who, reason in tasks)}


def download(visit: Visit) -> web.Response:
    export, name = _export(visit), visit.request.match_info["name"]
    (stem, _dot, ending), own = name.partition("."), universities.get(visit.db, export.university)
    since, status = export.since and f"since-{export.since.number}", export.phase == "open" and "provisional"
    words = stem, own and own.code, f"release-{export.release.number}", since, status
    response = attachment(f"{'-'.join(word for word in words if word)}.{ending}", _FILES[name](export))
    response.headers.update({"Sekelas-Release": str(export.release.number), "Sekelas-Phase": export.phase})
    if name == "moodle-users.csv":
        response.headers["Sekelas-By-Hand"] = str(len(moodle.tasks(export)))
    return response


def _export(visit: Visit) -> Export:
    if visit.report is None:
        raise Rejected(404, _("Nothing has been published yet."))
    release = _release(visit, "release", visit.report.release.number) or visit.report.release
    return Export(visit.db, _university(visit), release, _release(visit, "since", release.number))


def _release(visit: Visit, name: str, last: int) -> Release | None:
    text = visit.request.query.get(name, "").strip()
    if text and not 0 < serial(text) <= last:
        message = _("“%(name)s” must be the number of a release, from 1 to %(last)s.")
        raise Rejected(422, message % {"name": name, "last": last})
    return releases.get(visit.db, serial(text))


def _university(visit: Visit) -> str:
    if not (text := visit.request.query.get("university", "").strip()):
        return visit.university
    found = universities.find(visit.db, text)
    if visit.university and visit.university != (found.name if found else text):
        raise Rejected(403, _("You can export only your own university’s files."))
    if not (found or visit.university):
        raise Rejected(422, _("No university has this name or code."))
    return found.name if found else visit.university


ROUTES = [
    Route("GET", "/coordinator/exports", Audience.COORDINATOR, page),
    Route("GET", f"/coordinator/exports/{_FILE}", Audience.COORDINATOR, download),
    Route("GET", f"/api/v1/exports/{_FILE}", Audience.API, download),
]
