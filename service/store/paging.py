"""Lists that are searched and paged in SQL."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sqlite_utils import Database

T = TypeVar("T")


@dataclass(frozen=True)
class Query:
    """Every word of `text` must occur in a row. Pages count from 1; one past the end is the last."""

    text: str = ""
    page: int = 1
    size: int = 50

    def condition(self, haystack: str) -> tuple[str, dict[str, str]]:
        words = {f"word{n}": word for n, word in enumerate(self.text.casefold().split()[:8])}
        return "".join(f" AND instr({haystack}, :{name})" for name in words), words


@dataclass(frozen=True)
class Page(Generic[T]):
    rows: list[T]
    total: int
    number: int
    last: int


def searchable(*texts: str) -> str:
    return " ".join(filter(None, texts)).casefold()


def paged(
    db: Database, select: str, order: str, values: Mapping[str, object], query: Query, build: Callable[..., T]
) -> Page[T]:
    (total,) = db.execute(f"SELECT count(*) FROM ({select})", dict(values)).fetchone()
    last = max(1, -(-total // query.size))
    number = min(max(query.page, 1), last)
    window: dict[str, Any] = {**values, "size": query.size, "skip": (number - 1) * query.size}
    rows = db.execute(f"{select} ORDER BY {order} LIMIT :size OFFSET :skip", window).fetchall() if total else []
    return Page([build(*row) for row in rows], total, number, last)
