"""Lists that are searched and paged."""

from collections.abc import Callable, Mapping, Sequence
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

    def finds(self, haystack: str) -> bool:
        return all(word in haystack for word in self.text.casefold().split())

    def window(self, total: int) -> tuple[int, int]:
        """The number of the page to show, and of the last."""
        last = max(1, -(-total // self.size))
        return min(max(self.page, 1), last), last


@dataclass(frozen=True)
class Page(Generic[T]):
    rows: list[T]
    total: int
    number: int
    last: int


def searchable(*texts: str) -> str:
    return " ".join(filter(None, texts)).casefold()


def paged(
    db: Database,
    select: str,
    order: str,
    values: Mapping[str, object],
    query: Query,
    build: Callable[..., T],
    total: int | None = None,
) -> Page[T]:
    """The rows are counted, unless their `total` is known."""
    if total is None:
        total = int(db.execute(f"SELECT count(*) FROM ({select})", dict(values)).fetchone()[0])
    number, last = query.window(total)
    window: dict[str, Any] = {**values, "size": query.size, "skip": (number - 1) * query.size}
    rows = db.execute(f"{select} ORDER BY {order} LIMIT :size OFFSET :skip", window).fetchall() if total else []
    return Page([build(*row) for row in rows], total, number, last)


def page_of(rows: Sequence[T], query: Query) -> Page[T]:
    number, last = query.window(len(rows))
    return Page(list(rows[(number - 1) * query.size : number * query.size]), len(rows), number, last)
