"""Finds a sheet's header: under titles, on two rows, or not there at all."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

from service.programme.references import Known
from service.sheets.cells.kinds import Kind, kind_of, kind_of_column
from service.sheets.formats.grid import Grid
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import PATTERNED, UNKNOWN, Vocabulary

HEADER_WITHIN = 30

_WORDS = ("text", "coded")


def lay_out(grid: Grid, vocabulary: Vocabulary, known: Known) -> Layout:
    """The header is the first of the early rows that names the most fields."""
    early = grid.rows[:HEADER_WITHIN]
    is_wide = any(_filled(row) > 1 for row in early)

    def worth(n: int) -> tuple[int, bool]:
        claims = [vocabulary.claim(cell) for cell in early[n] if cell]
        fields = {claim.field for claim in claims} - {""}
        is_sure = any(claim.doubt < PATTERNED for claim in claims)
        if fields and (len(fields) < 2 or not is_sure) and _is_data(early, n, known):
            return 0, False
        is_title = is_wide and _filled(early[n]) < 2 and not (is_sure and n == 0 and len(early[0]) == 1)
        return 0 if is_title else len(fields), not any(cell.rstrip().endswith(":") for cell in early[n])

    at = max(range(len(early)), key=worth, default=0)
    if not early or not worth(at)[0]:
        at = next((n for n, row in enumerate(early) if _filled(row) > is_wide), 0)
        if not early or _is_data(early, at, known):
            width = max(map(len, early), default=0)
            return Layout(grid, at, ("",) * width, ("",) * width)
    headings = early[at]
    for top in (at, at - 1):
        if top >= 0 and top + 1 < len(early) and _is_one_header(early[top], early[top + 1], vocabulary, known):
            at, headings = top + 1, _joined(early[top], early[top + 1])
            break
    width = max(map(len, grid.rows[at : at + 200])) if grid.place.endswith("]") else 0
    headings = [*headings, *[""] * (width - len(headings))]
    layout = Layout(grid, at + 1, tuple(headings), vocabulary.fields_of(headings))
    return layout.with_fields(dict(_in_place_of_empty(layout, vocabulary)))


def by_cells(layout: Layout, vocabulary: Vocabulary, fields: Mapping[Kind, Sequence[str]], known: Known) -> Layout:
    """Gives each column whose heading tells nothing the first field for its kind of cell that is still missing."""
    found: dict[int, str] = {}
    for column, heading in enumerate(layout.headings[:60]):
        if not layout.fields[column] and vocabulary.claim(heading).doubt == UNKNOWN:
            own = fields.get(kind_of_column(layout.sample(column), known), ())
            found[column] = next((field for field in own if not layout.has(field) and field not in found.values()), "")
    guessed = layout.guessed | {column for column, field in found.items() if field}
    return replace(layout.with_fields(found), guessed=guessed)


def _filled(row: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _is_data(rows: Sequence[Sequence[str]], at: int, known: Known) -> bool:
    """Whether this row is like those around it, in some column that holds more than words."""
    others = [*rows[max(0, at - 3) : at], *rows[at + 1 : at + 6]]
    for column, cell in enumerate(rows[at][:30]):
        if cell.strip() and (kind := kind_of(cell, known)) not in _WORDS:
            near = (kind_of(row[column], known) for row in others if column < len(row) and row[column].strip())
            if kind in near or (not others and kind in ("email", "number", "code", "hours")):
                return True
    return False


def _in_place_of_empty(layout: Layout, vocabulary: Vocabulary) -> Iterator[tuple[int, str]]:
    """A form's own Name and Email columns may be empty or "anonymous", and the answers stand in later ones."""
    for field in ("name", "email", "id"):
        own = layout.columns.get(field, ())
        if own and {cell for n in own for cell in layout.sample(n)} <= {"anonymous"}:
            others = [n for n, heading in enumerate(layout.headings) if vocabulary.claim(heading).field == field]
            if filled := [n for n in others if n not in own and layout.sample(n)]:
                yield from (*((n, "") for n in own), (filled[0], field))


def _is_one_header(upper: Sequence[str], lower: Sequence[str], vocabulary: Vocabulary, known: Known) -> bool:
    """As where "Time" spans "From" and "To", and the other headings span both rows."""
    pairs = [(a.strip(), b.strip()) for a, b in zip_longest(upper, lower, fillvalue="")]
    own = [(above, cell) for above, cell in pairs if cell and cell != above]
    if _filled(upper) < 2 or next(cell not in ("", above) for above, cell in pairs if above):
        return False
    kinds = ("days", "hours", "when", "courses", "code", "coded", "count")
    named = [cell for _above, cell in own if vocabulary.claim(cell).field or kind_of(cell, known) in kinds]
    return any(not above for above, _cell in own) and len(own) > 1 and len(named) > 0.7 * len(own)


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    headings, group = [], ""
    for above, cell in zip_longest(upper, lower, fillvalue=""):
        group = above.strip() or group
        headings.append(f"{group} [{cell.strip()}]" if cell.strip() and cell != above else above)
    return headings
