"""Who teaches what, and the limits, scores and criteria that decide it."""

from collections import Counter, defaultdict
from itertools import count, takewhile

from aiohttp import web

from matcher.staffing import facts
from matcher.staffing.criteria import parse_prefer
from service.actions import staffing
from service.actions.errors import Missing
from service.programme.stand_ins import is_stand_in
from service.programme.tables import COMPETENCE, to_json
from service.store import records, releases
from service.store.paging import Query, page_of, searchable
from service.web.choices import chosen
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit, serial

_LECTURER = f"/coordinator/staffing/lecturers/{KEY}"


def overview(visit: Visit) -> web.Response:
    if visit.report is None:
        return render(visit, "coordinator/staffing.html")
    release, programme = visit.report.release, visit.report.programme.running()
    classes = releases.classes(visit.db, release.number)
    gifts, short = facts.gifts(programme, classes), facts.under_minimum(programme, classes)
    balances: dict[str, Counter[str]] = defaultdict(Counter)
    for gift in gifts:
        balances[gift.giver]["gives"] += gift.credits
        balances[gift.receiver]["receives"] += gift.credits

    def text(load: facts.Load) -> str:
        lecturer = programme.lecturers[load.lecturer]
        return searchable(lecturer.id, lecturer.name, lecturer.university)

    loads = [load for load in facts.loads(programme, classes) if not is_stand_in(programme.lecturers[load.lecturer])]
    vacancies = facts.vacancies(programme, classes, release.exchange)
    return render(
        visit,
        "coordinator/staffing.html",
        vacancies=page_of(vacancies, Query(page=serial(visit.request.query.get("unstaffed", "")), size=20)),
        stood_in=sum(is_stand_in(programme.lecturers[class_.lecturer]) for class_ in classes if class_.lecturer),
        to_be_announced=records.to_be_announced(visit.db),
        listed=len(programme.classes),
        short=short,
        gifts=gifts,
        balances=sorted(balances.items()),
        page=page_of([load for load in loads if visit.query.finds(text(load))], visit.query),
    )


def criteria(visit: Visit) -> web.Response:
    levels = parse_prefer(visit.settings.prefer)
    values = {name: place for place, level in zip(staffing.PLACES, levels, strict=False) for name in level}
    values |= {"exchange": "on"} if visit.settings.exchange else {}
    shown = visit.form if visit.problems else values
    return render(visit, "coordinator/criteria.html", values=shown, places=staffing.PLACES)


def save_criteria(visit: Visit) -> web.Response:
    staffing.set_criteria(visit.db, visit.form, "exchange" in visit.form, visit.stamp)
    return redirect("/coordinator/staffing", "saved")


def lecturer(visit: Visit) -> web.Response:
    """Two forms: whichever was sent with a fault keeps what was typed."""
    record = visit.choices.lecturers.get(visit.key)
    if record is None:
        raise Missing
    scores = {row.course: row.score for row in records.referring(visit.db, COMPETENCE, "lecturer", visit.key)}
    rows: list[tuple[str, int | str | None]] = [
        (key, scores.get(key)) for key in dict.fromkeys((*record.courses, *scores, ""))
    ]
    values = to_json(record)
    if sent := _scores(visit):
        rows = list(sent.values())
    elif visit.problems:
        values |= {"active": False, **visit.form}
    for n, (course, score) in enumerate(rows):
        values |= {f"course_{n}": course, f"score_{n}": score}
    return render(visit, "coordinator/teaching.html", record=record, values=values, rows=len(rows))


def save_limits(visit: Visit) -> web.Response:
    staffing.set_limits(visit.db, visit.key, visit.form, "active" in visit.form, visit.stamp)
    return redirect(visit.request.rel_url.raw_path.removesuffix("/limits"), "saved")


def save_scores(visit: Visit) -> web.Response:
    staffing.set_scores(visit.db, visit.key, _scores(visit), visit.stamp)
    return redirect(visit.request.rel_url.raw_path.removesuffix("/scores"), "saved")


def _scores(visit: Visit) -> dict[str, tuple[str, str]]:
    form, courses = visit.form, visit.programme.courses
    rows = takewhile(lambda n: f"course_{n}" in form, count())
    return {f"score_{n}": ("".join(chosen([form[f"course_{n}"]], courses)), form.get(f"score_{n}", "")) for n in rows}


ROUTES = [
    Route("GET", "/coordinator/staffing", Audience.COORDINATOR, overview),
    Route("GET", "/coordinator/staffing/criteria", Audience.COORDINATOR, criteria),
    Route("POST", "/coordinator/staffing/criteria", Audience.COORDINATOR, save_criteria, retry=criteria),
    Route("GET", _LECTURER, Audience.COORDINATOR, lecturer),
    Route("POST", f"{_LECTURER}/limits", Audience.COORDINATOR, save_limits, retry=lecturer),
    Route("POST", f"{_LECTURER}/scores", Audience.COORDINATOR, save_scores, retry=lecturer),
]
