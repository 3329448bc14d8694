"""What comes of asking a provider."""

from typing import NamedTuple


class Failed(Exception):
    """Nobody was signed on. The message is for the reader, and holds none of the provider's own text."""


class Unreachable(Failed):
    """The provider gave no answer that could be used."""


class Claims(NamedTuple):
    """Who signed on. An address that is not `verified` may fill in a form, but opens nothing."""

    subject: str
    name: str = ""
    email: str = ""
    verified: bool = False
    number: str = ""


def text(claim: object) -> str:
    """A claim as one line. One with several values says nothing for certain, and so is blank."""
    if isinstance(claim, list) and len(claim) == 1:
        claim = claim[0]
    words = " ".join(str(claim).split()) if type(claim) in (str, int) else ""
    return words if words.isprintable() else ""
