"""Writing to a class, a selection or everyone: first the mail and its count, then the outbox."""

from collections.abc import Mapping

from aiohttp import web

from service.actions import access, writing
from service.actions.errors import Missing
from service.actions.writing import KINDS, Readers
from service.mail import letters, results
from service.mail.writing import Mail
from service.store import messages, outbox, recipients
from service.store.messages import Message
from service.store.outbox import Kind
from service.store.reports import ClassDetails
from service.store.tokens import Identity
from service.web.coordinator import selection
from service.web.pages import redirect, render
from service.web.routing import Audience, Route, View
from service.web.visit import Visit

_FIELDS = ("kind", "class", "to")
_MOST_NAMES = 20


def compose(visit: Visit) -> web.Response:
    """It shows the mail as its first reader would get it, once there is one to show."""
    values, kind = _values(visit), _kind(visit)
    to, is_sent_in = _readers(visit), bool(visit.form.get("form"))
    is_ready = to.reached and not visit.problems and (is_sent_in or kind != "message")
    return render(
        visit,
        "coordinator/write.html",
        kind=kind,
        to=to,
        class_=_class(visit),
        sample=_sample(visit, kind, to) if is_ready else None,
        values=values,
        fields=selection.fields(visit) + [(name, values[name]) for name in _FIELDS if name in values],
        form=visit.form.get("form") or access.new_token(),
        shown_as=writing.digest(to, _message(visit)) if is_ready else "",
        back=_back(visit),
        has_changed="send" in visit.form,
        is_used=is_sent_in and messages.came_by(visit.db, visit.form["form"]),
        most_names=_MOST_NAMES,
    )


def send(visit: Visit) -> web.Response | View:
    """Only the very words that were shown go, and only to the very people who were counted."""
    if not visit.form.get("form"):  # from a list
        return compose
    message = _message(visit)
    if "send" not in visit.form or visit.form.get("shown_as") != writing.digest(visit.prepared, message):
        return compose
    writing.send(visit.db, _kind(visit), visit.prepared, message, visit.form["form"], visit.stamp)
    return redirect(f"{back}&done=sent") if "?" in (back := _back(visit)) else redirect(back, "sent")


def _prepare(visit: Visit) -> Readers | None:
    return _readers(visit) if "send" in visit.form else None


def _back(visit: Visit) -> str:
    """The list that the selection was made on, at the same place; or else the outbox."""
    page = visit.form.get("page_of_form", "")
    if page.startswith("/coordinator/") and page.isprintable() and not page.startswith("/coordinator/write"):
        return page
    return "/coordinator/mail" if visit.may("/coordinator/mail") else "/coordinator"


def _values(visit: Visit) -> Mapping[str, str]:
    return visit.form or visit.request.query


def _kind(visit: Visit) -> Kind:
    if (kind := KINDS.get(_values(visit).get("kind", "message"))) is None:
        raise Missing
    return kind


def _message(visit: Visit) -> Message:
    """Raises Invalid."""
    if not visit.form.get("form"):
        return Message()
    return writing.checked(_kind(visit), visit.form.get("title", ""), visit.form.get("text", ""))


def _class(visit: Visit) -> ClassDetails | None:
    if (key := _values(visit).get("class")) is None:
        return None
    if not (class_ := visit.report and visit.report.class_(key)):
        raise Missing
    return class_


def _readers(visit: Visit) -> Readers:
    if (class_ := _class(visit)) and visit.report:
        people = [Identity("student", student.id) for student in visit.report.roster(class_.id)]
        people += [Identity("lecturer", class_.lecturer.id)] if class_.lecturer else []
    elif _values(visit).get("to") == "delayed":
        people = outbox.delayed(visit.db, visit.now)
    elif _values(visit).get("to") == "everyone":
        people = recipients.everyone(visit.db)
    else:
        people = selection.selected(visit)
    return writing.readers(visit.db, _kind(visit), people)


def _sample(visit: Visit, kind: Kind, to: Readers) -> Mail | None:
    if kind != "resend":
        return letters.from_coordinator(visit.db, kind, to.reached[0].person, _message(visit), visit.now)
    found = (results.about_result(visit.db, one.person, visit.now, again=True) for one in to.reached[:_MOST_NAMES])
    return next((mail for mail in found if isinstance(mail, Mail)), None)


ROUTES = [
    Route("GET", "/coordinator/write", Audience.COORDINATOR, compose),
    Route("POST", "/coordinator/write", Audience.COORDINATOR, send, retry=compose, prepare=_prepare),
]
