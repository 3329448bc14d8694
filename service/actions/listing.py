"""What following a piece of advice changes in a programme: one listed class, and perhaps its lecturer's limits."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from matcher.checking.rules import exceeded, offers
from matcher.model import Class, Lecturer, Programme
from matcher.opening.offers import not_on_offer
from service.actions.errors import Refused
from service.programme.stand_ins import is_stand_in
from service.store.proposals import Proposal
from service.translations.translate import _


@dataclass(frozen=True)
class Listing:
    """`raised` holds the new value of each limit that the class would break."""

    class_: Class
    lecturer: Lecturer
    raised: Mapping[str, int]
    outside_offer: bool

    @property
    def needs_yes(self) -> bool:
        return self.outside_offer or bool(self.raised)

    def applied_to(self, programme: Programme) -> Programme:
        lecturers = {**programme.lecturers, self.lecturer.id: self.lecturer}
        return replace(programme, lecturers=lecturers, classes={**programme.classes, self.class_.id: self.class_})


def listing(programme: Programme, released: Iterable[Class], proposal: Proposal) -> Listing:
    """Raises Refused if it no longer fits. Classes listed since the release count as taught."""
    class_ = proposal.class_
    lecturer = programme.lecturers.get(class_.lecturer)
    if lecturer is None or not lecturer.active:
        raise Refused(_("This lecturer is not teaching this term."))
    if class_.course not in programme.courses or not programme.has_times(class_.timeslot):
        raise Refused(_("The course or the time of this class has been removed."))
    if not programme.courses[class_.course].active:
        raise Refused(_("This course has been cancelled."))
    taught = {c.id: c for c in (*released, *programme.classes.values()) if c.lecturer}
    if proposal.action == "add_seats":
        return Listing(_enlarged(programme, lecturer, class_, taught.get(class_.id)), lecturer, {}, False)
    if proposal.action == "substitute":
        class_ = _taken_over(programme, class_)
    elif class_.id in programme.classes:
        raise Refused(_("This class has been listed already."))
    elif class_.course in not_on_offer(programme):
        raise Refused(_("This course has parts now, so list a class of the part that needs one."))
    own = [c for c in taught.values() if c.lecturer == lecturer.id and _still_exists(programme, c)]
    if any(programme.overlap(class_.timeslot, other.timeslot) for other in own):
        raise Refused(_("This overlaps another class of the same lecturer."))
    most = programme.courses[class_.course].max_lecturers
    if (
        most is not None
        and proposal.action != "substitute"
        and len({c.lecturer for c in taught.values() if c.course == class_.course} | {lecturer.id}) > most
    ):
        raise Refused(_("This course already has as many lecturers as it may have."))
    raised = _raised(programme, lecturer, [*own, class_])
    return Listing(class_, replace(lecturer, **raised), raised, not offers(lecturer, class_))


def _taken_over(programme: Programme, wanted: Class) -> Class:
    listed = programme.classes.get(wanted.id)
    if listed is None or (listed.course, listed.timeslot) != (wanted.course, wanted.timeslot):
        raise Refused(_("This question is no longer open. Ask the coordinator if you need a change."))
    if not (listed.lecturer and is_stand_in(programme.lecturers[listed.lecturer])):
        raise Refused(_("This class has a lecturer again."))
    return replace(listed, lecturer=wanted.lecturer)


def _still_exists(programme: Programme, class_: Class) -> bool:
    course = programme.courses.get(class_.course)
    return course is not None and course.active and (not class_.timeslot or programme.has_times(class_.timeslot))


def _enlarged(programme: Programme, lecturer: Lecturer, wanted: Class, running: Class | None) -> Class:
    """An opened class is listed under its own id, so that its students keep their seats."""
    listed = programme.classes.get(wanted.id)
    class_ = listed or (running if offers(lecturer, wanted) else None)
    if class_ is None or (class_.course, class_.timeslot) != (wanted.course, wanted.timeslot):
        raise Refused(_("This class no longer runs as it did."))
    return replace(class_, capacity=max(programme.capacity(class_), programme.capacity(wanted)))


def _raised(programme: Programme, lecturer: Lecturer, classes: list[Class]) -> dict[str, Any]:
    per_course = Counter(class_.course for class_ in classes)
    needed = {
        "max_classes": len(classes),
        "max_credits": sum(programme.courses[class_.course].credits for class_ in classes),
        "max_courses": len(per_course),
        "max_classes_per_course": max(per_course.values()),
    }
    return {limit: needed[limit] for limit in exceeded(programme, lecturer, classes)}
