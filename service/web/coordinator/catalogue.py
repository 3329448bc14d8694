"""Timeslots, courses and listed classes."""

from typing import Any
from urllib.parse import quote

from aiohttp import web

from matcher.model import Class, Course
from service.actions import cancelling, programme, quotas, removing, renaming, stand_ins, term
from service.actions.errors import Missing, Refused
from service.programme.tables import CLASSES, COURSES, TABLES, named
from service.store import records
from service.web.choices import chosen
from service.web.coordinator import pins, rules
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Route, View
from service.web.visit import Visit

_RECORD = f"/coordinator/{{table:timeslots|courses|classes}}/{KEY}"


def timeslots(visit: Visit) -> web.Response:
    return render(visit, "coordinator/timeslots.html", values=_typed(visit, "timeslots"))


def add_timeslots(visit: Visit) -> web.Response:
    form = visit.form
    days, start, end = form.getall("days", []), form.get("start", ""), form.get("end", "")
    programme.add_timeslots(visit.db, days, start, end, "together" in form, visit.stamp, form.get("weeks", ""))
    return redirect("/coordinator/timeslots", "saved")


def courses(visit: Visit) -> web.Response:
    values = _typed(visit, "courses") if visit.problems else {"credits": 2, "class_size": 40}
    return render(visit, "coordinator/courses.html", values=values, page=records.find(visit.db, COURSES, visit.query))


def add_course(visit: Visit) -> web.Response:
    programme.save(visit.db, COURSES, _cells(visit, "courses"), visit.stamp, new=True)
    return redirect("/coordinator/courses", "saved")


def classes(visit: Visit) -> web.Response:
    page = records.find(visit.db, CLASSES, visit.query)
    return render(visit, "coordinator/classes.html", values=_typed(visit, "classes"), page=page, **_unnamed(visit))


def announce_later(visit: Visit) -> web.Response:
    stand_ins.announce_untaught_later(visit.db, visit.stamp)
    return redirect("/coordinator/classes" if visit.form.get("back") == "classes" else "/coordinator", "owed")


def add_class(visit: Visit) -> web.Response:
    programme.save(visit.db, CLASSES, _cells(visit, "classes"), visit.stamp, new=True)
    return redirect("/coordinator/classes", "saved")


def show(visit: Visit) -> web.Response:
    table = named(visit.request.match_info["table"])
    record = records.get(visit.db, table, visit.key)
    if record is None:
        raise Missing
    if isinstance(record, Course) and visit.university not in ("", record.university):
        return render(visit, "coordinator/guest.html", record=record, role="")
    is_retyped = visit.problems and not visit.request.path.endswith("/rename")
    values = (
        _typed(visit, table)
        if is_retyped
        else rules.shown(visit, table, record) | {"id": visit.form.get("id", visit.key)}
    )
    if isinstance(record, Class) and not visit.problems and records.is_stand_in(visit.db, record.lecturer):
        values |= {"lecturer": "", "later": True}
    can_announce = table == "classes" and (values.get("later") or any(_unnamed(visit).values()))
    obstacles = rules.warnings(visit, visit.key) if table == "courses" else []
    facts: dict[str, Any] = {"table": table, "record": record, "can_announce": can_announce, "obstacles": obstacles}
    if table == "timeslots":
        facts |= {kind: records.holding(visit.db, kind, visit.key) for kind in ("students", "lecturers")}
    return render(visit, "coordinator/record.html", values=values, **facts)


def change(visit: Visit) -> web.Response:
    table = named(visit.request.match_info["table"])
    if records.get(visit.db, table, visit.key) is None:
        raise Missing
    cells = {**_cells(visit, table), "id": visit.key}
    if cells.get("later"):
        programme.save_to_be_announced(visit.db, cells, visit.stamp)
    elif table == "courses":
        quotas.save_course(visit.db, cells, rules.quota_rows(visit), visit.stamp)
        if "quota" in visit.form:
            return redirect(visit.request.rel_url.raw_path, "saved")
    else:
        programme.save(visit.db, table, cells, visit.stamp)
    return redirect(f"/coordinator/{table}", "saved")


def rename(visit: Visit) -> web.Response:
    key = renaming.rename_timeslot(visit.db, visit.key, visit.form.get("id", ""), visit.stamp)
    return redirect(_page("timeslots", key), "renamed")


def cancel_or_restore(visit: Visit) -> web.Response:
    runs = visit.request.match_info["deed"] == "restore"
    cancelling.set_running(visit.db, visit.key, runs, visit.stamp)
    return redirect(_page("courses", visit.key), "owed")


def remove(visit: Visit) -> web.Response | View:
    table = named(visit.request.match_info["table"])
    if records.get(visit.db, table, visit.key):
        term.require_not_closed(visit.db)
        if table == "classes" and pins.needs_asking(visit):
            return pins.ask_about_course
        try:
            removing.remove(visit.db, table, visit.key, visit.stamp)
        except Refused:
            if table != "courses":
                raise
            return redirect(_page("courses", visit.key), "in_use")
    return redirect(f"/coordinator/{table}", "removed")


def _page(table: str, key: str) -> str:
    return f"/coordinator/{table}/{quote(key, safe='')}"


def _unnamed(visit: Visit) -> dict[str, Any]:
    return {"untaught": len(stand_ins.untaught(visit.db)), "to_be_announced": records.to_be_announced(visit.db)}


def _typed(visit: Visit, table: str) -> dict[str, object]:
    """For showing a form again."""
    return _cells(visit, table) | rules.typed(visit, table)


def _cells(visit: Visit, table: str) -> dict[str, object]:
    cells = {column.name: visit.form.get(column.name) for column in TABLES[table].basics} | rules.cells(visit, table)
    if table == "classes":
        cells["timeslot"] = rules.times(visit)
        for name, options in (("course", visit.programme.courses), ("lecturer", visit.choices.lecturers)):
            cells[name] = "".join(chosen([visit.form.get(name, "")], options))
        cells["later"] = "later" in visit.form
    return cells | {"days": visit.form.getall("days", None)}


ROUTES = [
    Route("GET", "/coordinator/timeslots", Audience.COORDINATOR, timeslots),
    Route("POST", "/coordinator/timeslots", Audience.COORDINATOR, add_timeslots, retry=timeslots),
    Route("GET", "/coordinator/courses", Audience.COORDINATOR, courses),
    Route("POST", "/coordinator/courses", Audience.COORDINATOR, add_course, retry=courses),
    Route("GET", "/coordinator/classes", Audience.COORDINATOR, classes),
    Route("POST", "/coordinator/classes", Audience.COORDINATOR, add_class, retry=classes),
    Route("POST", "/coordinator/announce-later", Audience.COORDINATOR, announce_later),
    Route("GET", _RECORD, Audience.COORDINATOR, show),
    Route("POST", _RECORD, Audience.COORDINATOR, change, retry=show),
    Route("POST", f"/coordinator/{{table:timeslots}}/{KEY}/rename", Audience.COORDINATOR, rename, retry=show),
    Route("POST", f"/coordinator/courses/{KEY}/{{deed:cancel|restore}}", Audience.COORDINATOR, cancel_or_restore),
    Route("POST", f"{_RECORD}/remove", Audience.COORDINATOR, remove),
]
