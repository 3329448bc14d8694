"""Marks the sentences people read. Each is translated whole, and filled in afterwards with `%`."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path

LANGUAGES = {"en": "English", "id": "Indonesia"}
CATALOGUES = Path(__file__).with_name("locale")

language: ContextVar[str] = ContextVar("language", default="en")


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Sentences made inside are in this language."""
    token = language.set(code if code in LANGUAGES else "en")
    try:
        yield
    finally:
        language.reset(token)


def _(message: str) -> str:
    return _catalogue(language.get()).gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue(language.get()).ngettext(singular, plural, count)


@cache
def _catalogue(code: str) -> NullTranslations:
    """Compiled when first used, so that no built file can be out of date."""
    if code == "en":
        return NullTranslations()
    from babel.messages import mofile, pofile  # commands speak English, and need not wait for Babel

    with (CATALOGUES / f"{code}.po").open("rb") as file:
        mofile.write_mo(compiled := BytesIO(), pofile.read_po(file))
    return GNUTranslations(BytesIO(compiled.getvalue()))
