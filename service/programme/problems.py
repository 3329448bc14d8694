"""What is wrong with some input or unclear in it, and where."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from service.translations.translate import _


@dataclass(frozen=True)
class Problem:
    """What is wrong, where, and a likely fix. Rows count from 1, as a spreadsheet shows them."""

    message: str
    column: str = ""
    value: str = ""
    fix: str = ""
    file: str = ""
    row: int = 0
    heading: str = field(default="", kw_only=True, compare=False)  # what the file calls the column

    @property
    def place(self) -> str:
        row = _("row %(row)d") % {"row": self.row} if self.row else ""
        column = _("column %(column)s") % {"column": self.column} if self.column else ""
        return ", ".join(filter(None, (self.file, row, f"{column} ({self.heading})" if self.heading else column)))

    def __str__(self) -> str:
        return f"{self.place}{': ' if self.place else ''}{self.message} {self.fix}".strip()


@dataclass(frozen=True)
class Caution(Problem):
    """A notice that something which may matter went unused. It stops nothing, but is shown where it is not missed."""


class Option(NamedTuple):
    """One answer to a question, with a few lines of what the input then becomes."""

    value: str
    label: str
    preview: tuple[str, ...] = ()


@dataclass(frozen=True)
class Question(Problem):
    """Input with several fair readings. It is answered under its `file` and `topic`; `value` is the answer in force."""

    topic: str = ""
    options: tuple[Option, ...] = ()


def a_few(things: Sequence[object], most: int = 10) -> str:
    return ", ".join(map(str, things[:most])) + ", …" * (len(things) > most)


class Invalid(Exception):
    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(problems)
        self.problems = problems

    def at(self, file: str, row: int) -> list[Problem]:
        return [replace(problem, file=file, row=row) for problem in self.problems]

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
