"""What people take back as they write."""

from service.language.clauses import Cell
from service.language.lexicon import Kind

_WEAK_MENDS = ("actually", "sorry", "maaf", "edit", "update", "wait")
BARE_NO = ("no", "nope", "nah", "tidak", "nggak", "gak", "ga", "bukan")


def mended(cells: list[Cell], second: bool) -> list[Cell]:
    """In "Monday 1-3, I mean Tuesday" the correction takes the place of its like."""
    kept: list[Cell] = []
    for cell in cells:
        if cell.mends and kept and kept[-1].is_empty and kept[-1].before and kept[-1].before.text in BARE_NO:
            kept.pop()
        old = kept[-1] if kept else cell
        agrees = not cell.mark or cell.says_busy(second) == old.says_busy(second)
        is_sure = cell.mends not in _WEAK_MENDS or not (cell.mark or cell.join != Kind.COMMA)
        is_meant = is_sure or (second and (not cell.mark or cell.prefers))
        if cell.mends and old is not cell and not (cell.is_empty or old.is_empty) and agrees and is_meant:
            old.days, old.windows = cell.days or old.days, cell.windows or old.windows
        else:
            kept.append(cell)
    return kept
