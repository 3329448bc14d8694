"""What every shape is, and what it makes."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from matcher.model import Programme
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.sheets.answers import Dialogue
from service.sheets.cells.when import When
from service.sheets.formats.grid import Grid
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import is_title, mentions

NAMED, MENTIONED = 10, 4  # what a title adds to a fit: by being a table's name, or by having it as a word


@dataclass(slots=True, eq=False)
class Row:
    """A row of one of our tables, for the validator. A blank cell says nothing, and an empty list says "none".

    Only a `whole` row, from a sheet with all of its table's required columns, can replace a stored record.
    An `implied` one is mentioned in passing, as a class list does a course, and yields to any other.
    `links` are the rows whose ids, once made, fill these cells. `defaults` fill what is still empty in the end.
    """

    table: str
    place: str
    number: int
    cells: dict[str, Any]
    whole: bool = False
    implied: bool = False
    links: Mapping[str, Sequence["Row"]] | None = None
    defaults: Mapping[str, Any] | None = None


@dataclass
class Sitting:
    """One weekly meeting of a class. `cells` are further ones for the class; `group` tells apart equal sections.

    Once it stands for its whole class, `also` has the other times. A lab may be `beside` its lecture, in one row.
    """

    course: Row
    section: str
    when: When
    lecturers: Sequence[Row] = ()
    cells: dict[str, Any] = field(default_factory=dict)
    group: str = ""
    also: Sequence[When] = ()
    beside: "Sitting | None" = None

    @property
    def whens(self) -> list[When]:
        return [when for when in (self.when, *self.also) if when.is_whole]


@dataclass(frozen=True)
class Context:
    """`known` has the stored timeslots and courses, and those of the shapes of earlier stages."""

    known: Known
    base: Programme
    dialogue: Dialogue


class Shape(ABC):
    """A way that people lay out a sheet. `gives` are the tables it fills, its main one first.

    Shapes are read by `stage`: those that give times and courses come before those that refer to them.
    """

    name: str
    gives: tuple[str, ...]
    fields: tuple[str, ...]
    stage: int

    @property
    @abstractmethod
    def title(self) -> str:
        """What a person choosing between shapes reads."""

    @abstractmethod
    def lay_out(self, grid: Grid, context: Context) -> Layout:
        """The best reading of any sheet as this shape, however poor."""

    @abstractmethod
    def fit(self, layout: Layout, context: Context) -> float:
        """About a point for each sign that the sheet has this shape. 0 if it cannot have."""

    @abstractmethod
    def rows(self, layout: Layout, context: Context) -> Iterable[Row | Sitting]:
        """Raises Invalid if the sheet cannot be read at all."""


def titled(layout: Layout, *tables: str) -> int:
    """How strongly the sheet's name, its file's or a title above it points to any of these tables."""
    if any(is_title(layout.grid.title, table) for table in tables):
        return NAMED
    if any(is_title(layout.grid.stem, table) for table in tables):
        return MENTIONED + 1
    return MENTIONED * any(mentions(layout.caption, table) for table in tables)


def refusal(layout: Layout, message: str, fix: str, column: str = "") -> Invalid:
    return Invalid([Problem(message, column, fix=fix, file=layout.place, row=layout.first * layout.has_header)])
