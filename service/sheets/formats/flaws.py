"""Cells whose text cannot be trusted."""

import re
from typing import NamedTuple

from service.programme.problems import Problem
from service.translations.translate import _

MOST_DIGITS = 15  # that a spreadsheet keeps of a number

_ERROR = re.compile(r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|ERROR)!|NAME\?)|Err:5\d\d")
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+(1[5-9]|2\d)")


class Flawed(NamedTuple):
    text: str
    problem: Problem


Cell = str | Flawed


def uncalculated(formula: str) -> Flawed:
    fix = _("Open the file in a spreadsheet program, recalculate it and save it again.")
    return Flawed("=" + formula.removeprefix("="), Problem(_("This formula has no stored value."), fix=fix))


def error(text: str) -> Flawed:
    text = text.strip() or "#VALUE!"
    message = _("This cell holds the error %(error)s.") % {"error": text}
    return Flawed(text, Problem(message, fix=_("Correct the formula, or type the value.")))


def rounded(text: str) -> Flawed:
    message = _("This number has more than 15 digits, so the spreadsheet has lost its last digits.")
    return Flawed(text, Problem(message, fix=_("Format the column as text, and type the number again.")))


def checked(text: str) -> Cell:
    """Errors and rounded numbers outlive their workbook, as text that was exported or pasted."""
    if _ERROR.fullmatch(text):
        return error(text)
    return rounded(text) if _ROUNDED.fullmatch(text) else text
