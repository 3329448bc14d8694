"""Published campus meetings, as busy time in the joint match."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from matcher.model import Class, Lecturer, Programme, Timeslot
from service.campus.plan import Plan

Busy = Mapping[str, Sequence[Sequence[int]]]  # by "id:" or "email:" and the value: each day, start and end


def busy_in(plan: Plan) -> Busy:
    busy = {}
    for key, own in plan["weeks"]["lecturer"].items():
        spans = [span for n in own if (span := plan["meetings"][n]["span"])]
        busy[f"id:{key}"] = spans
        if key in plan["emails"]:
            busy[f"email:{plan['emails'][key].casefold()}"] = spans
    return busy


def without_campus_times(programme: Programme, campuses: Sequence[Busy]) -> Programme:
    """Takes the timeslots that overlap a lecturer's meetings out of their offer."""
    narrowed = {}
    for lecturer in programme.lecturers.values() if campuses else ():
        if meetings := _meetings(lecturer, campuses):
            times = programme.timeslots if lecturer.timeslots is None else lecturer.timeslots
            free = tuple(key for key in times if not any(map(programme.timeslots[key].overlaps, meetings)))
            narrowed[lecturer.id] = lecturer if len(free) == len(times) else replace(lecturer, timeslots=free)
    return replace(programme, lecturers={**programme.lecturers, **narrowed}) if narrowed else programme


def clashes(programme: Programme, campuses: Sequence[Busy]) -> Iterator[Class]:
    """A listed class that names its lecturer stands, even at such a time."""
    for class_ in programme.classes.values():
        if class_.lecturer and class_.timeslot:
            meetings = _meetings(programme.lecturers[class_.lecturer], campuses)
            if any(time.overlaps(meeting) for time in programme.times(class_.timeslot) for meeting in meetings):
                yield class_


def _meetings(lecturer: Lecturer, campuses: Sequence[Busy]) -> list[Timeslot]:
    keys = f"id:{lecturer.id}", f"email:{lecturer.email.casefold()}"
    return [
        Timeslot("", (day,), start, end) for busy in campuses for key in keys for day, start, end in busy.get(key, ())
    ]
