"""The ways that people lay out a sheet, one a module. Each turns its sheets into rows of our own tables."""

from service.programme.tables import TABLES
from service.sheets.shapes.class_list import ClassList
from service.sheets.shapes.people import People
from service.sheets.shapes.person.roles import ROLES
from service.sheets.shapes.poll import Poll
from service.sheets.shapes.scores import Scores
from service.sheets.shapes.shape import Shape
from service.sheets.shapes.spans import Spans
from service.sheets.shapes.table import Table
from service.sheets.shapes.wall import Wall

SHAPES: dict[str, Shape] = {
    shape.name: shape
    for shape in (
        ClassList(),
        Wall(),
        *(kind(role) for kind in (People, Spans, Poll) for role in ROLES),
        *(Table(table) for table in TABLES if table not in ROLES),
        Scores(),
    )
}
