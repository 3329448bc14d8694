"""Reading small sheets that are written out in a test. Every person in them is invented."""

import io

from openpyxl import Workbook

from matcher import Course, Programme, Timeslot
from service.programme.problems import Caution, Question
from service.sheets.cells.when import When
from service.sheets.understanding import understand

STORED = Programme.of(
    [
        Timeslot("T1", (0,), 480, 540),
        Timeslot("T2", (0,), 780, 840),
        Timeslot("T3", (2,), 480, 540),
        Timeslot("T4", (2,), 780, 840),
        Course("GE110", "Map Reading"),
        Course("GE220", "River Systems"),
        Course("GE330", "Soil Survey"),
    ]
)


def read(text, name="sheet.csv", base=None, more=(), **answers):
    files = [
        (name, text.encode() if isinstance(text, str) else text),
        *((n, t.encode()) for n, t in dict(more).items()),
    ]
    return understand(files, base, answers={"": answers}, merge=True)


def sound(*arguments, **options):
    found = read(*arguments, **options)
    assert found.problems == []
    return found.programme


def book(merges=(), **sheets):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for merge in merges:
            sheet.merge_cells(merge)
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def classes(*arguments, **options):
    """By id: the time, the seats and the lecturer's name."""
    found, base = sound(*arguments, **options), options.get("base") or Programme()
    times, lecturers = base.timeslots | found.timeslots, base.lecturers | found.lecturers
    return {
        key: (
            str(When(times[c.timeslot].days, times[c.timeslot].start, times[c.timeslot].end)) if c.timeslot else "",
            c.capacity,
            lecturers[c.lecturer].name if c.lecturer else "",
        )
        for key, c in found.classes.items()
    }


def people(text, table="students", name="", **options):
    """By name, or else id: the courses and the timeslots."""
    found = sound(text, name or f"{table}.csv", STORED, **options)
    return {
        p.name or p.id: (p.courses, p.timeslots and tuple(sorted(p.timeslots))) for p in getattr(found, table).values()
    }


def asked(*arguments, **options):
    [question] = [problem for problem in read(*arguments, **options).problems if isinstance(problem, Question)]
    return question


def cautions(*arguments, **options):
    return " ".join(str(n) for n in read(*arguments, **options).notices if isinstance(n, Caution))
