"""What to prefer among the staffings that cover the most classes and meet the most minimums."""

from collections.abc import Callable

from matcher.model import JOIN, Class, Lecturer, Programme

CRITERIA = ("home", "competence", "course-rank", "time-rank", "balance")
DEFAULT_PREFER = "home,competence,course-rank+time-rank"
NO_PREFERENCE = "none"


class BadPreference(ValueError):
    """`fault` is `unknown`, `repeated` or `blank`, and `word` is the entry at fault."""

    def __init__(self, fault: str, word: str) -> None:
        super().__init__(fault, word)
        self.fault, self.word = fault, word


def parse_prefer(text: str) -> tuple[tuple[str, ...], ...]:
    """The levels of a list such as `home,course-rank+time-rank`, each with the criteria that it adds up."""
    text = text.strip().lower().replace("_", "-")
    if text == NO_PREFERENCE:
        return ()
    levels = tuple(tuple(word.strip() for word in level.split("+")) for level in text.split(","))
    words = [word for level in levels for word in level]
    for word in words:
        if word not in CRITERIA:
            raise BadPreference("unknown" if word else "blank", word)
        if words.count(word) > 1:
            raise BadPreference("repeated", word)
    return levels


def time_rank(lecturer: Lecturer, timeslot: str) -> int:
    """A blank timeslot has no place in a list, and to someone who offers any time every time comes first."""
    if not timeslot:
        return 0
    return 1 if lecturer.timeslots is None else lecturer.timeslots.index(timeslot.partition(JOIN)[0]) + 1


def is_exchange(lecturer: Lecturer, class_: Class) -> bool:
    """It takes two named universities."""
    return bool(lecturer.university and class_.university) and lecturer.university != class_.university


# What one lecturer teaching one class gains. `balance` is not here, as it depends on all that they teach.
GAINS: dict[str, Callable[[Programme, Lecturer, Class], int]] = {
    "home": lambda _, lecturer, class_: bool(class_.university) and class_.university == lecturer.university,
    "competence": lambda programme, lecturer, class_: programme.score(lecturer.id, class_.course),
    "course-rank": lambda _, lecturer, class_: -lecturer.courses.index(class_.course) - 1,
    "time-rank": lambda _, lecturer, class_: -time_rank(lecturer, class_.timeslot),
}
