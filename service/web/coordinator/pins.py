"""One class in the coordinator's hands, and the list of all pins."""

from collections.abc import Callable
from functools import partial
from urllib.parse import quote

from aiohttp import web

from service.actions import cancelling, pins, placing
from service.programme.tables import PINS
from service.store import links, records
from service.store.paging import page_of
from service.store.scope import whole
from service.web.coordinator import picking
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Route, View
from service.web.visit import Visit

_CLASS = f"/coordinator/class/{KEY}"
_segment = partial(quote, safe="")


def all_pins(visit: Visit) -> web.Response:
    programme = visit.programme
    page = page_of(sorted(programme.pins.values(), key=lambda pin: (pin.student, pin.class_id)), visit.query)
    held = [class_ for class_ in programme.classes.values() if pins.offer_id(programme, class_) == class_.id]
    return render(visit, "coordinator/pins/all.html", page=page, held=held, idle=_idle(visit))


def show(visit: Visit) -> web.Response:
    class_, programme = pins.find_class(visit.db, visit.key), visit.programme
    if not visit.hosts(visit.key):
        return redirect(f"/coordinator/rosters/{_segment(visit.key)}")
    shown = visit.report.class_(visit.key) if visit.report else None
    capacity = programme.capacity(class_) if class_.course in programme.courses else ""
    return render(
        visit,
        "coordinator/pins/class.html",
        class_=class_,
        released=shown,
        listed=programme.classes.get(class_.id),
        from_offer=pins.offer_id(programme, class_) == class_.id,
        pins=[pin for pin in records.referring(visit.db, PINS, "class_id", class_.id) if pin.student],
        idle=_idle(visit),
        matches=picking.matches(visit, "student", "student"),
        values={"capacity": capacity, "link": links.of_class(visit.db, class_.id), **visit.form},
    )


def _idle(visit: Visit) -> dict[tuple[str, str], str]:
    return {key: pins.why_idle(rule) for key, rule in pins.pinned(records.view(whole(visit.db))).idle.items()}


def seat(visit: Visit) -> web.Response:
    student = picking.picked(visit, "student", "student")
    if _field(visit, "kind") == "out":
        pins.pin_student(visit.db, visit.key, student, "out", visit.stamp)
        return _back(visit, "owed")
    added = placing.place(visit.db, visit.key, student, visit.stamp, _field(visit, "kind") == "extra")
    return _back(visit, "_".join(["added", *added]) if added else "owed")


def cancel(visit: Visit) -> web.Response | View:
    if needs_asking(visit):
        return ask_about_course
    pins.cancel(visit.db, visit.key, visit.stamp)
    return _back(visit, "owed")


def needs_asking(visit: Visit) -> bool:
    """Whether ending this class could open another of its course, and the coordinator has not been told so."""
    return "only" not in visit.form and bool(cancelling.successors(visit.db, pins.find_class(visit.db, visit.key)))


def ask_about_course(visit: Visit) -> web.Response:
    class_ = pins.find_class(visit.db, visit.key)
    successors, back = cancelling.successors(visit.db, class_), f"/coordinator/class/{_segment(visit.key)}"
    return render(visit, "coordinator/pins/last.html", class_=class_, successors=successors, own_address=back)


def _change(name: str, act: Callable[[Visit], None], done: str = "owed") -> Route:
    def handler(visit: Visit) -> web.Response:
        act(visit)
        return _back(visit, done)

    return Route("POST", f"{_CLASS}/{name}", Audience.COORDINATOR, handler, retry=show)


def _back(visit: Visit, done: str) -> web.Response:
    places = {"pins": "/coordinator/pins", "student": f"/coordinator/students/{_segment(_field(visit, 'student'))}"}
    return redirect(places.get(_field(visit, "back"), f"/coordinator/class/{_segment(visit.key)}"), done)


def _field(visit: Visit, name: str) -> str:
    return visit.form.get(name, "").strip()


ROUTES = [
    Route("GET", "/coordinator/pins", Audience.COORDINATOR, all_pins),
    Route("GET", _CLASS, Audience.COORDINATOR, show),
    _change("pin", lambda v: pins.pin_class(v.db, v.key, v.stamp)),
    _change("unpin", lambda v: pins.unpin_class(v.db, v.key, v.stamp)),
    _change("resize", lambda v: pins.resize(v.db, v.key, _field(v, "capacity"), v.stamp)),
    Route("POST", f"{_CLASS}/cancel", Audience.COORDINATOR, cancel, retry=show),
    _change("link", lambda v: pins.set_link(v.db, v.key, _field(v, "link"), v.stamp), "saved"),
    Route("POST", f"{_CLASS}/seat", Audience.COORDINATOR, seat, retry=show),
    _change("release", lambda v: pins.unpin(v.db, v.key, _field(v, "student"), v.stamp)),
]
