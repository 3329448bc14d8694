"""A staffing as a folder of files."""

import json
from pathlib import Path
from typing import Any

from matcher import Programme, Staffing
from matcher.staffing.facts import gifts, loads
from service.sheets.writing.output import csv_text, write_folder


def staffing_summary(staffing: Staffing) -> dict[str, Any]:
    return {
        "classes": len(staffing.classes),
        "unstaffed": staffing.unstaffed,
        "bound": staffing.bound,
        "optimal": staffing.optimal,
        "under_minimum": len(staffing.under_minimum),
        "lecturers_under_minimum": [load.lecturer for load in staffing.under_minimum],
        **{name.replace("-", "_"): total for name, total in staffing.figures.items()},
        "goals": staffing.goals,
        "proven": staffing.goals[: staffing.proven],
        "exchange": staffing.exchange,
        "method": staffing.method,
        "seed": staffing.seed,
        "seconds": round(staffing.seconds, 3),
    }


def write_staffing(programme: Programme, staffing: Staffing, folder: Path) -> None:
    classes = ((c.id, c.course, c.timeslot, c.capacity, c.university, c.lecturer) for c in staffing.classes)
    vacancies = ((key, reason, ";".join(map(":".join, obstacles))) for key, reason, obstacles in staffing.vacancies)
    short = set(staffing.under_minimum)
    teaching = ((*load, "yes" if load in short else "no") for load in loads(programme, staffing.classes))
    files = {
        "classes.csv": csv_text(("id", "course", "timeslot", "capacity", "university", "lecturer"), classes),
        "unstaffed.csv": csv_text(("class", "reason", "obstacles"), vacancies),
        "exchange.csv": csv_text(("from", "to", "classes", "credits"), gifts(programme, staffing.classes)),
        "loads.csv": csv_text(("lecturer", "classes", "credits", "courses", "under_minimum"), teaching),
        "summary.json": json.dumps(staffing_summary(staffing), indent=2) + "\n",
    }
    write_folder(folder, files)
