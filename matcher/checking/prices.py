"""The rows of a proof, read as whole numbers so that every sum is exact."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Context, Decimal, InvalidOperation
from functools import cache

from matcher.checking.rules import Violation
from matcher.result import Price

DECIMALS = 9
ONE: int = 10**DECIMALS  # one request. Any prices give a true bound, so further decimals are rounded away.
_IDS = {"class": 1, "unreserved": 1, "reserved": 2, "most": 2, "tip": 3, "wage": 3, "given": 2, "pins": 1}


class Prices:
    """By kind and then ids. A row that makes no sense is left out, and is one of the `faults`."""

    def __init__(self, proof: Iterable[Price]) -> None:
        self.rows: dict[str, dict[tuple[str, ...], int]] = defaultdict(dict)
        self.faults: list[Violation] = []
        read = cache(_units)
        for kind, key, text in proof:
            ids, price = (key,) if _IDS.get(kind) == 1 else Price(kind, key, text).ids, read(text)
            if len(ids) != _IDS.get(kind) or price is None or ids in self.rows[kind]:
                self.faults.append(Violation("bad_price", kind, (key,)))
            else:
                self.rows[kind][ids] = price

    def of(self, kind: str, *ids: str) -> int:
        return self.rows[kind].get(ids, 0)


def _units(text: str) -> int | None:
    """None unless it is a decimal from 0 to a billion."""
    try:
        number, context = Decimal(text), Context(prec=40)
        return round(number.scaleb(DECIMALS, context)) if number.is_finite() and 0 <= number <= ONE else None
    except InvalidOperation:
        return None
