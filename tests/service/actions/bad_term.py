"""A small confirmed term, and the things that can go wrong in it."""

import time
from contextlib import suppress
from dataclasses import replace
from itertools import count

from matcher import Class, Course, Lecturer, Programme, Student, Timeslot
from service.actions import (
    approving,
    entries,
    importing,
    matching,
    notify,
    pins,
    programme,
    quotas,
    removing,
    term,
    undoing,
)
from service.actions.consequences import Answer, Unagreed, weighed
from service.actions.errors import Missing, Refused
from service.mail import letters
from service.mail.writing import Mail
from service.programme.problems import Invalid
from service.programme.tables import to_json
from service.running.worker import carry_out
from service.store import events, outbox, records, releases, settings
from service.store.approvals import Filter
from service.store.events import Stamp
from service.store.tokens import Identity

TIMES = [Timeslot(f"t{n}", (n // 2,), 480 + 240 * (n % 2), 580 + 240 * (n % 2)) for n in range(4)]
COURSES = "ABCD"


def drawn(rng):
    def some(items, least, most):
        return tuple(rng.sample(list(items), rng.randint(least, most)))

    slots, rows = (
        [slot.id for slot in TIMES],
        [*TIMES, *(Course(key, f"Course {key}", class_size=3) for key in COURSES)],
    )
    for n in range(4):
        rows += [
            Lecturer(
                f"l{n}",
                f"L {n}",
                f"l{n}@example.edu",
                "",
                (COURSES[n], COURSES[n - 1]),
                some(slots, 2, 3),
                max_classes=2,
            )
        ]
    for n in range(14):
        home = "North" if n % 2 else "South"
        rows += [Student(f"s{n}", f"S {n}", f"s{n}@example.edu", home, some(COURSES, 2, 3), some(slots, 3, 4), 2)]
    return Programme.of([*rows, Class("K", "A", rows[8].timeslots[0], lecturer="l0")])


class Term:
    def __init__(self, db, rows, mail=False):
        self.db, self._clock = db, count(time.time())
        term.remember_serving(db, "http://127.0.0.1", mail)
        importing.import_(db, lambda base: rows, self.stamp())
        term.move_to(db, "confirmed", str(self.run().number), self.stamp())
        self.run()

    def stamp(self):
        return Stamp("coordinator:boss@example.edu", next(self._clock))

    def run(self):
        return carry_out(self.db, matching.start_run(self.db, next(self._clock)))

    @property
    def result(self):
        return releases.result(self.db, releases.latest(self.db))

    @property
    def held(self):
        return {seat[:2]: seat.class_id for seat in self.result.seats}

    @property
    def now(self):
        return records.snapshot(self.db, events.latest(self.db))

    def mails(self):
        """Empties the outbox as the postman does, but with no server. By the first part of each address."""
        db, at, found = self.db, max(next(self._clock), time.time()), {}  # a run publishes by the real clock
        for letter in outbox.due(db, "release", at, 999):
            notify.owe_results(db, notify.owed_for(db, letter), at)
            notify.settle(db, [(letter, None)])
        for letter in (*outbox.due(db, "declined", at, 999), *outbox.due(db, "result", at, 999)):
            if isinstance(mail := letters.write(db, letter, at), Mail):
                notify.sent(db, letter, mail.told, at)
                found[mail.address.partition("@")[0]] = mail
            else:
                notify.settle(db, [(letter, mail)])
        return found

    def subjects(self):
        return {key: mail.subject.partition(": ")[2] for key, mail in self.mails().items()}

    def decide(self, act):
        """As a coordinator who says yes. Returns the change's revision, and the harm that they were shown."""
        start, agreed = events.latest(self.db), ""
        for _asked in range(2):
            try:
                with weighed(self.db, stamp := self.stamp(), Answer(agreed=agreed)) as harms:
                    act(stamp)
                return start + 1 if events.latest(self.db) > start else 0, harms[0] if harms else None
            except Unagreed as question:
                assert events.latest(self.db) == start
                agreed = question.harm.digest
        raise AssertionError("The yes was not taken.")

    def undo(self, revision):
        return self.decide(lambda stamp: undoing.undo(self.db, revision, stamp))

    def save(self, table, key, **changes):
        row = to_json(getattr(self.now, table)[key]) | changes
        return lambda stamp: programme.save(self.db, table, row, stamp)

    def upload(self, *rows):
        def act(stamp):
            revision = events.latest(self.db)
            importing.write(self.db, importing.Plan.of(self.db, revision, self.now, Programme.of(rows)), stamp)

        return act

    def send(self, role, key, **cells):
        entries.revise(self.db, Identity(role, key), cells, next(self._clock))

    def withdraw(self, role, key):
        entries.withdraw(self.db, Identity(role, key), next(self._clock))

    def any_decision(self, rng):
        db, now, running = self.db, self.now, [class_ for class_ in self.result.classes if class_.lecturer]
        student, course = now.students[rng.choice(sorted(now.students))], rng.choice(COURSES)
        class_ = rng.choice(running) if running else Class("none", course)
        bare = [replace(one, courses=(), timeslots=()) for one in rng.sample(list(now.students.values()), 4)]
        start, quota = rng.choice([8, 9, 12, 15]), [{"group": "North", "most": rng.randint(0, 2)}]
        acts = [
            lambda stamp: pins.cancel(db, class_.id, stamp),
            lambda stamp: pins.resize(db, class_.id, str(len(student.courses) - 1), stamp),
            lambda stamp: pins.pin_student(db, class_.id, student.id, "in", stamp),
            lambda stamp: pins.pin_student(db, class_.id, student.id, "out", stamp),
            lambda stamp: removing.remove(db, "students", student.id, stamp),
            lambda stamp: quotas.set_quotas(db, course, quota, stamp),
            self.upload(*bare),
            *self.admission_acts(rng, student, course),
            self.save("courses", course, active=not now.courses[course].active),
            self.save("courses", course, class_size=rng.randint(0, 4)),
            self.save("courses", course, open_to=rng.choice([["North"], []])),
            self.save("timeslots", rng.choice(TIMES).id, start=f"{start}:00", end=f"{start + 1}:40"),
            self.save("students", student.id, max_courses=1),
            self.save("students", student.id, timeslots=["t0", "t3"]),
            self.save("lecturers", f"l{rng.randrange(4)}", timeslots=["t1"]),
        ]
        with suppress(Invalid, Missing, Refused):
            return self.decide(rng.choice(acts))
        return 0, None

    def configure(self, **cells):
        return lambda stamp: term.configure(self.db, vars(settings.load(self.db)) | {"name": "Term"} | cells, stamp)

    def admission_acts(self, rng, student, course):
        if not settings.load(db := self.db).home_approval:
            return [self.configure(home_approval=True, existing=rng.choice(["waiting", "approved"]))] * 3
        return [
            lambda stamp: approving.refuse(db, Filter("approved", course), None, "Not in the plan", stamp),
            lambda stamp: approving.refuse(db, Filter("approved", text=student.email), None, "Fees", stamp),
            lambda stamp: approving.approve(db, Filter("waiting", course), None, stamp),
            lambda stamp: approving.approve(db, Filter("waiting"), None, stamp),
            lambda stamp: approving.approve(db, Filter("refused"), None, stamp),
            self.configure(home_approval=False),
        ]

    def any_own_act(self, rng):
        """Returns the student who acted, if it was one."""
        role = rng.choice(["student", "lecturer"])
        key = rng.choice(sorted(self.now.students)) if role == "student" else f"l{rng.randrange(4)}"
        times = [slot.id for slot in rng.sample(TIMES, 3)]
        with suppress(Invalid):
            if rng.random() < 0.4:
                self.withdraw(role, key)
            else:
                self.send(role, key, courses=rng.sample(COURSES, 2), timeslots=times)
        return key
