"""Listed classes that run with the lecturer to be announced.

A class runs only if it has a lecturer, so each of these names a stand-in of its own: a lecturer's record with no name,
address or offer. The matcher and the files treat it as any other lecturer. To people it is nobody.
"""

import hashlib
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace

from matcher.model import Lecturer, Programme
from matcher.result import Advice

PREFIX = "TBA-"
_LONGEST_ID = 64


def is_stand_in(lecturer: Lecturer) -> bool:
    return lecturer.id.startswith(PREFIX) and not (lecturer.name or lecturer.email or lecturer.courses)


def with_stand_ins(programme: Programme, keys: Iterable[str]) -> Programme:
    """Gives a stand-in to each of these classes that has a timeslot and no lecturer.

    Each counts towards its course's max_lecturers. The classes beyond that, in order of id, are left as they are.
    """
    lecturers, classes = dict(programme.lecturers), dict(programme.classes)
    named = defaultdict(set)
    for class_ in classes.values():
        if class_.lecturer:
            named[class_.course].add(class_.lecturer)
    in_use = {key for keys_of_course in named.values() for key in keys_of_course}
    taken = {key.casefold() for key, lecturer in lecturers.items() if key in in_use or not is_stand_in(lecturer)}
    for key in sorted(classes.keys() & set(keys)):
        class_ = classes[key]
        most = programme.courses[class_.course].max_lecturers
        if class_.timeslot and not class_.lecturer and (most is None or len(named[class_.course]) < most):
            stand_in = new_stand_in(key, taken)
            lecturers[stand_in.id], classes[key] = stand_in, replace(class_, lecturer=stand_in.id)
            named[class_.course].add(stand_in.id)
    return replace(programme, lecturers=lecturers, classes=classes)


def new_stand_in(class_id: str, taken: set[str], classes: int = 1) -> Lecturer:
    """Its id is added to those `taken`, which are casefolded."""
    stand_in = Lecturer(_free_id(class_id, taken), max_classes=classes)  # so advice ranks it last
    taken.add(stand_in.id.casefold())
    return stand_in


def without_stand_ins(programme: Programme) -> Programme:
    """For choosing or listing people. Its classes may name lecturers that it lacks."""
    return replace(programme, lecturers=_People(programme.lecturers))


def asking_people(programme: Programme, advice: Iterable[Advice]) -> tuple[Advice, ...]:
    """The advice, with no stand-in among those to ask."""
    people = _People(programme.lecturers)
    return tuple(piece._replace(lecturers=tuple(filter(people.__contains__, piece.lecturers))) for piece in advice)


class _People(Mapping[str, Lecturer]):
    """Reads no more of the table than is asked for."""

    def __init__(self, lecturers: Mapping[str, Lecturer]) -> None:
        self._lecturers = lecturers

    def __getitem__(self, key: str) -> Lecturer:
        if is_stand_in(lecturer := self._lecturers[key]):
            raise KeyError(key)
        return lecturer

    def __iter__(self) -> Iterator[str]:
        return (key for key, lecturer in self._lecturers.items() if not is_stand_in(lecturer))

    def __len__(self) -> int:
        return sum(1 for _key in self)


def _free_id(class_id: str, taken: Container[str]) -> str:
    """The same for the same class each time. `taken` is in lower case."""
    key = PREFIX + class_id
    while len(key) > _LONGEST_ID or key.casefold() in taken:
        ending = "-" + hashlib.sha256(key.encode()).hexdigest()[:8]
        key = (PREFIX + class_id)[: _LONGEST_ID - len(ending)] + ending
    return key
