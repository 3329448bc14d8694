"""The lists of students and lecturers, and what is done to a selection of them."""

from collections.abc import Mapping
from urllib.parse import urlencode

from aiohttp import web

from service.actions import access, selections
from service.sheets import csv_text
from service.store import events, history, people
from service.store.people import Filter
from service.web.coordinator import selection
from service.web.pages import attachment, redirect, render
from service.web.routing import Audience, Route, View
from service.web.visit import Visit, serial

_PLACE = ("q", "status", "sort", "page")
_MOST_NAMES = 8


def show(visit: Visit) -> web.Response:
    table, query = visit.request.match_info["table"], visit.request.query
    role, sort = access.ROLES[table], query.get("sort", "")
    status = "no_answer" if query.get("unanswered") else selection.status_in(query, role)
    sort = sort if sort.removeprefix("-") in people.ORDERS else "name"
    counts = people.counts(visit.db, role, visit.query.text)
    page = people.page(visit.db, Filter(role, visit.query.text, status), visit.query, sort, counts[status])
    step = history.step(visit.db, serial(query.get("change", "")))
    return render(
        visit,
        "coordinator/people.html",
        table=table,
        page=page,
        counts=counts,
        place={"q": visit.query.text, "status": status, "sort": sort},
        concerned=serial(query.get("count", "")),
        undoable=step.entry.revision if step and step.can_be_undone and not step.is_undone else 0,
    )


def unanswered(visit: Visit) -> web.Response:
    table = visit.request.match_info["table"]
    role = access.ROLES[table]
    found = (row.person for row in people.rows(visit.db, role, people.keys(visit.db, Filter(role, status="no_answer"))))
    text = csv_text(("id", "name", "email", "university"), ((p.id, p.name, p.email, p.university) for p in found))
    return attachment(f"{table}-unanswered.csv", text.encode("utf-8-sig"))


def approve(visit: Visit) -> web.Response:
    """Not an offer that came after the list was shown."""
    count = selections.approve(visit.db, selection.selected(visit, visit.seen), visit.stamp)
    return _back(visit, "offers_approved" if count else "none_waiting", count)


def decline(visit: Visit) -> web.Response | View:
    if not (lecturers := selections.waiting(visit.db, selection.selected(visit, visit.seen))):
        return _back(visit, "none_waiting")
    if "reason" not in visit.form:
        return ask_for_reason
    return _back(visit, "offers_declined", selections.decline(visit.db, lecturers, visit.form["reason"], visit.stamp))


def ask_for_reason(visit: Visit) -> web.Response:
    keys = [key for _role, key in selections.waiting(visit.db, selection.selected(visit, visit.seen))]
    return render(
        visit,
        "coordinator/decline.html",
        rows=people.rows(visit.db, "lecturer", keys[:_MOST_NAMES]),
        total=len(keys),
        fields=selection.fields(visit) + [(name, visit.form.get(name, "")) for name in ("sort", "page")],
        values=visit.form,
        own_address=_address(visit, {}),
    )


def remove(visit: Visit) -> web.Response:
    count = selections.remove(visit.db, selection.selected(visit), visit.stamp)
    return _back(visit, "people_removed" if count else "nobody", count)


def _back(visit: Visit, done: str, count: int = 0) -> web.Response:
    """To the list as it was, at the first row that was ticked."""
    shown, ticked = (
        visit.form.getall("shown", []),
        set(visit.form.getall("only", []) or visit.form.getall("person", [])),
    )
    row = next((f"#row-{n}" for n, key in enumerate(shown) if key in ticked), "")
    change = {"count": count, "change": events.latest(visit.db)} if count else {}
    return redirect(_address(visit, {"done": done, **change}) + row)


def _address(visit: Visit, more: Mapping[str, object]) -> str:
    table = "lecturers" if visit.form.get("table") == "lecturers" else "students"
    place = {name: visit.form[name][:200] for name in _PLACE if visit.form.get(name)}
    return f"/coordinator/{table}?{urlencode({**place, **more})}"


ROUTES = [
    Route("GET", "/coordinator/{table:students|lecturers}", Audience.COORDINATOR, show),
    Route("GET", "/coordinator/unanswered/{table:students|lecturers}.csv", Audience.COORDINATOR, unanswered),
    Route("POST", "/coordinator/selection/approve", Audience.COORDINATOR, approve),
    Route("POST", "/coordinator/selection/decline", Audience.COORDINATOR, decline, retry=ask_for_reason),
    Route("POST", "/coordinator/selection/remove", Audience.COORDINATOR, remove),
]
