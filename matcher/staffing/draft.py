"""A staffing that is built one class at a time, and is valid throughout."""

from collections.abc import Iterable

import numpy as np

from matcher.search.arrays import NONE, Ints
from matcher.staffing.task import Task
from matcher.teaching.ledger import Ledger


class Draft:
    def __init__(self, task: Task) -> None:
        self.task, self.given = task, task.start
        self.ledger = Ledger(task.programme, task.classes)
        self.class_: list[int] = task.class_.tolist()
        self.lecturer = [task.lecturers[n] for n in task.lecturer.tolist()]

    def options(self, class_: int) -> list[int]:
        first = self.task.first_option
        duties: list[int] = self.task.options[first[class_] : first[class_ + 1]].tolist()
        return duties

    def unstaffed(self) -> list[int]:
        classes: list[int] = np.flatnonzero(self.given == NONE).tolist()
        return classes

    def give_first(self, duties: Iterable[int]) -> None:
        """Gives the first of an unstaffed class's duties that breaks no rule, if there is one."""
        for duty in duties:
            lecturer, class_ = self.lecturer[duty], self.task.classes[self.class_[duty]]
            if not self.ledger.obstacle(lecturer, class_):
                self.ledger.add(lecturer.id, class_)
                self.given[self.class_[duty]] = duty
                return

    def clear(self, class_: int) -> None:
        if self.given[class_] != NONE:
            self.ledger.remove(self.lecturer[self.given[class_]].id, self.task.classes[class_])
            self.given[class_] = NONE


def mended(task: Task, wanted: Ints) -> Ints:
    """As much of a staffing as the rules allow, and then the best lecturer for any class that somebody can take."""
    draft = Draft(task)
    for duty in wanted[(wanted != NONE) & ~task.pinned].tolist():
        draft.give_first([duty])
    merit = np.argsort(np.lexsort([-goal.gains for goal in reversed(task.goals)])).tolist() if draft.unstaffed() else []
    for class_ in draft.unstaffed():
        draft.give_first(sorted(draft.options(class_), key=merit.__getitem__))
    return draft.given
