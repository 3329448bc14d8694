"""An independent check of a timetable. It shares no code with the search."""

from collections import Counter, defaultdict
from math import isclose
from statistics import fmean, pvariance

from matcher.campus.result import Timetable
from matcher.checking.rules import Violation
from matcher.model import Programme


def verify_timetable(programme: Programme, timetable: Timetable) -> list[Violation]:
    """Every broken rule and wrong figure. Empty when all is right."""
    told = Counter(row[0] for row in (*timetable.placements, *timetable.unplaced))
    violations = [
        Violation("not_once", key) for key in {*told, *programme.meetings} if told[key] != (key in programme.meetings)
    ]
    days = defaultdict(list)
    for slot in sorted(programme.timeslots.values(), key=lambda slot: slot.start):
        days[slot.days].append(slot.id)
    booked: Counter[tuple[str, str, str]] = Counter()
    load: dict[tuple[str, str], Counter[tuple[int, ...]]] = defaultdict(Counter)
    for key, timeslot, room in timetable.placements:
        if key not in programme.meetings or timeslot not in programme.timeslots or room not in programme.rooms:
            return [Violation("unknown_placement", key)]
        meeting, day, seats = (
            programme.meetings[key],
            programme.timeslots[timeslot].days,
            programme.rooms[room].capacity,
        )
        periods = days[day][days[day].index(timeslot) :][: meeting.periods]
        if len(periods) < meeting.periods:
            violations.append(Violation("past_end_of_day", key))
        if (meeting.rooms and room not in meeting.rooms) or (seats is not None and seats < meeting.size):
            violations.append(Violation("wrong_room", key, (room,)))
        people = [("lecturer", who) for who in meeting.lecturers] + [("cohort", who) for who in meeting.cohorts]
        for user in (*people, ("room", room), ("course", meeting.course)):
            if user in programme.blocked and set(periods) & set(programme.blocked[user].timeslots):
                violations.append(Violation("blocked", key, user))
        semesters = {("semester", programme.cohorts[who].semester) for who in meeting.cohorts}
        booked.update((*user, period) for user in (*people, ("room", room), *semesters) for period in periods)
        for person in people:
            load[person][day] += meeting.periods
    violations += [
        Violation("booked_twice", key, (kind, at))
        for (kind, key, at), n in booked.items()
        if n > 1 and kind != "semester"
    ]
    for cohort in programme.cohorts.values():
        if cohort.semester and cohort.max_parallel is not None:
            over = (at for at in programme.timeslots if booked["semester", cohort.semester, at] > cohort.max_parallel)
            violations += [Violation("max_parallel", cohort.semester, (at,)) for at in over]
    for kind in ("lecturer", "cohort"):
        variance = fmean([pvariance([own[day] for day in days]) for who, own in load.items() if who[0] == kind] or [0])
        if not isclose(variance, getattr(timetable, f"{kind}_variance"), abs_tol=1e-9):
            violations.append(Violation("wrong_figure", f"{kind}_variance"))
    if timetable.bound > timetable.variance + 1e-9 or timetable.unplaced_bound > len(timetable.unplaced):
        violations.append(Violation("wrong_figure", "bound"))
    return violations
