"""A timetable as plain data with names in it: all that pages and printed grids need, and fit to store as JSON."""

import json
from collections import defaultdict
from collections.abc import Mapping
from statistics import fmean
from typing import Any

from matcher.campus.result import Timetable
from matcher.campus.week import Week, people
from service.campus.source import Source
from service.programme.tables import DAYS, clock
from service.resources import TEMPLATES
from service.sheets.programme import programme_files
from service.sheets.writing.output import csv_text
from service.wording import spelling
from service.wording.templating import templates

Plan = Mapping[str, Any]

KINDS = ("cohort", "lecturer", "room")


def plan_of(source: Source, found: Timetable) -> Plan:
    """`weeks` gives, by kind and id, the places in `meetings` of their own. A day is a number, or a FET file's name."""
    programme, week = source.programme, Week(source.programme)
    meetings: list[dict[str, Any]] = []
    weeks: dict[str, dict[str, list[int]]] = {kind: defaultdict(list) for kind in KINDS}
    for key, timeslot, room in found.placements:
        meeting, start, has_room = programme.meetings[key], week.number[timeslot], room not in source.no_room
        first, last = week.periods[start], week.periods[start + meeting.periods - 1]
        for kind, who in (*people(meeting), *([("room", room)] if has_room else ())):
            weeks[kind][who].append(len(meetings))
        meetings.append(
            {
                "course": spelling.name(programme.courses[meeting.course]),
                "day": week.day[start],
                "period": start - week.day.index(week.day[start]),
                "periods": meeting.periods,
                "time": f"{clock(first.start)}–{clock(last.end)}" if source.is_real_week else "",
                "span": [first.days[0], first.start, last.end] if source.is_real_week else None,
                "lecturer": [spelling.name(programme.lecturers[who]) for who in meeting.lecturers],
                "cohort": list(meeting.cohorts),
                "room": [room] * has_room,
            }
        )
    longest = max(range(len(week.days)), key=week.day.count, default=0)
    periods = [slot for slot, day in zip(week.periods, week.day, strict=True) if day == longest]
    return {
        "days": [source.days.get(day, day) for (day,) in week.days],
        "periods": [source.hours.get(slot.id, str(n)) for n, slot in enumerate(periods, 1)],
        "meetings": meetings,
        "weeks": {kind: dict(sorted(own.items())) for kind, own in weeks.items()},
        "names": {key: lecturer.name for key, lecturer in programme.lecturers.items() if lecturer.name},
        "emails": {key: lecturer.email for key, lecturer in programme.lecturers.items() if lecturer.email},
        "loads": _loads(week, found),
        "unplaced": [
            (key, spelling.name(programme.courses[programme.meetings[key].course]), reason, who)
            for key, reason, who in found.unplaced
        ],
        "summary": _summary(source, found),
    }


def result_files(source: Source, found: Timetable, plan: Plan) -> dict[str, str]:
    """By name. The pages carry their own styles, so they can be sent on alone."""
    style, page = (TEMPLATES / "static" / "sekelas.css").read_text(encoding="utf-8"), "campus/printed.html"
    files = {
        "timetable.csv": csv_text(("meeting", "timeslot", "room"), found.placements),
        "unplaced.csv": csv_text(
            ("meeting", "reason", "who"), ((*row[:2], ";".join(row.who)) for row in found.unplaced)
        ),
        "summary.json": json.dumps(plan["summary"], indent=2) + "\n",
        "load.html": templates.get_template(page).render(plan=plan, kind="", style=style),
    }
    files |= {f"{kind}s.html": templates.get_template(page).render(plan=plan, kind=kind, style=style) for kind in KINDS}
    if 0 < len(source.days) <= len(DAYS):
        files |= {f"programme/{name}": text for name, text in programme_files(source.programme).items()}
    return files


def _loads(week: Week, found: Timetable) -> dict[str, list[tuple[int, float, int]]]:
    """For lecturers and for cohorts, each day's least, mean and most periods."""
    loads = week.daily_loads(found.placements)
    days = {kind: zip(*(own for who, own in loads.items() if who[0] == kind), strict=True) for kind in KINDS[:2]}
    return {kind: [(min(day), round(fmean(day), 2), max(day)) for day in own] for kind, own in days.items()}


def _summary(source: Source, found: Timetable) -> dict[str, Any]:
    names = ("unplaced_bound", "lecturer_variance", "cohort_variance", "variance", "bound", "optimal", "method", "seed")
    counts = {"meetings": len(source.programme.meetings), "unplaced": len(found.unplaced)}
    figures = {name: getattr(found, name) for name in names}
    return counts | figures | {"seconds": round(found.seconds, 3), "not_applied": source.not_applied}
