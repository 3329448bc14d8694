"""Turns a sheet's rows into cells under the table's own column names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rapidfuzz import fuzz, process

from service.language.translate import _
from service.problems import Invalid, Problem
from service.sheets.grid import Grid
from service.sheets.headers import Layout, meanings, qualifier, required, words
from service.sheets.output import unescaped
from service.tables import clock

Row = tuple[int, dict[str, str]]  # its number as a spreadsheet shows it, and its cells

_LISTS = ("courses", "timeslots", "lecturers")
_TICKS = {"x", "v", "✓", "✔", "√", "yes", "y", "ya", "true", "1", "ok", "bisa", "available"}
_BLANKS = {
    "",
    "-",
    "–",
    "no",
    "n",
    "none",
    "n/a",
    "false",
    "0",
    "tidak",
    "tidak bisa",
    "not available",
    "unavailable",
    "busy",
}
_RANGE = re.compile(r"(.+?)\s*(?:[-–—~]|s/d|s\.d\.?|sd|to|sampai|hingga)\s*(.+?)(?:\s*WI(?:B|TA?))?", re.IGNORECASE)


def rows_of(grid: Grid, layout: Layout, problems: list[Problem], notices: list[Problem]) -> list[Row]:
    """Blank rows, repeated headers and a closing total are passed over. Raises Invalid if the header will not do."""
    header = grid.rows[layout.header] if grid.rows else []
    _check_header(grid.place, header, layout)
    places = defaultdict(list)
    for place, column in enumerate(layout.columns):
        places[column].append(place)
    if ignored := [header[place].strip() for place in places.pop("", []) if header[place].strip()]:
        notices.append(
            Problem(_("These columns were not used: %(names)s") % {"names": ", ".join(ignored)}, file=grid.place)
        )
    about = {place: qualifier(header[place]) for column in _LISTS for place in places.get(column, ())}
    joined = {column for column, own in places.items() if len(own) > 1 or about.get(own[0])}
    rows: list[Row] = []
    for number, row in enumerate(grid.rows[layout.header + 1 :], layout.header + 2):
        if not "".join(row).strip() or row == header:
            continue
        if "".join(row[len(header) :]).strip() and not grid.place.endswith("]"):
            fix = _("Put double quotes around any cell that contains the separator.")
            problems.append(
                Problem(_("This row has more cells than the header."), fix=fix, file=grid.place, row=number)
            )
        row = row + [""] * (len(header) - len(row))
        cells = {column: unescaped(row[own[0]]) for column, own in places.items()}
        for column in joined:
            cells[column] = _joined(column, [(about[place], row[place].strip()) for place in places[column]])
        rows.append((number, cells))
    if rows and words(next(filter(str.strip, grid.rows[rows[-1][0] - 1]))) in (
        "total",
        "jumlah",
        "grand total",
        "total sks",
    ):
        notices.append(Problem(_("This row of totals was left out."), file=grid.place, row=rows.pop()[0]))
    return list(_with_times(rows, grid.place, notices)) if layout.table == "timeslots" else rows


def _check_header(place: str, header: Sequence[str], layout: Layout) -> None:
    """A near miss of an absent column is an error too: ignoring `max_course` would drop a limit silently."""
    others = {heading: words(heading) for heading, column in zip(header, layout.columns, strict=False) if not column}
    missing, problems = required(layout.table, layout.columns), []
    for column in meanings(layout.table):
        own = [words(heading) for heading, meaning in zip(header, layout.columns, strict=False) if meaning == column]
        near = None if layout.chosen else process.extractOne(words(column), others, scorer=fuzz.ratio, score_cutoff=85)
        if len(own) > (len(set(own)) if column in _LISTS else 1):
            message, fix = _("This column appears twice."), _("Keep one.")
        elif not own and (near or column in missing):
            message = _("This column is missing.")
            fix = _("Rename “%(near)s” to it.") % {"near": near[2]} if near else _("Add it to the header row.")
        else:
            continue
        problems.append(Problem(message, column, fix=fix, file=place, row=layout.header + 1))
    if problems:
        raise Invalid(problems)


def _joined(column: str, answers: list[tuple[str, str]]) -> str:
    """Several columns as one list. Each answer comes with what its column is about, such as a day or a course."""
    given = [(about, cell) for about, cell in answers if cell.casefold() not in _BLANKS]
    if column == "timeslots":
        lines = (
            about if about and cell.casefold() in _TICKS else f"{about} {cell.replace(';', ',')}"
            for about, cell in given
        )
        return "\n".join(lines)
    if all(
        about and (cell[0].isdigit() or cell.casefold() in _TICKS) for about, cell in given
    ):  # a grid of ranks or ticks
        return ";".join(
            about for about, cell in sorted(given, key=lambda answer: int("0" + re.sub("[^0-9]", "", answer[1][:4])))
        )
    return ";".join(cell for _about, cell in given)


def _with_times(rows: list[Row], place: str, notices: list[Problem]) -> Iterator[Row]:
    """Splits "07.30 - 09.10", reads a spreadsheet's fractions of a day, and carries a day down a merged column."""
    days = ""
    for number, cells in rows:
        hours = cells.pop("hours", "").strip()
        if "start" not in cells or "end" not in cells:
            found = _RANGE.fullmatch(hours[:100])
            cells["start"], cells["end"] = (
                found.groups() if found else (cells.get("start", hours), cells.get("end", ""))
            )
            if (
                found
                and (half := re.search(r"(?i)[ap]\.?m\.?$", found[2]))
                and re.fullmatch(r"0?[1-7]([:.]\d\d)?", found[1])
            ):
                cells["start"] += half[0]  # 1:00-2:40 pm
        for column in ("start", "end"):
            if re.fullmatch(r"0[.,][0-9]{3,}|0[.,](5|25|75)", cells[column].strip()):
                cells[column] = clock(round(float(cells[column].replace(",", ".")) * 24 * 60))
            elif re.fullmatch(r"0?[7-9]|1[0-9]|2[0-4]", cells[column].strip()):
                cells[column] = f"{cells[column].strip()}:00"
        if days and not cells["days"].strip():
            notices.append(
                Problem(
                    _("The blank day was read as %(days)s, like the row above.") % {"days": days},
                    file=place,
                    row=number,
                )
            )
        days = cells["days"] = cells["days"].strip() or days
        yield number, cells
