"""The arguments and options that the solving commands share."""

import math
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

import click

from matcher import Violation
from matcher.staffing.criteria import CRITERIA, DEFAULT_PREFER, BadPreference, parse_prefer
from service.programme.problems import Invalid, Problem

FOLDER = click.Path(path_type=Path)


def _finite(ctx: click.Context, param: click.Parameter, value: float | None) -> float | None:
    if value is not None and not math.isfinite(value):
        raise click.BadParameter("give a number of seconds, such as 30")
    return value


_FAULTS = {
    "unknown": "There is no criterion “{}”.",
    "repeated": "“{}” is listed twice.",
    "blank": "A criterion is missing.",
}


def _criteria(ctx: click.Context, param: click.Parameter, text: str) -> str:
    try:
        parse_prefer(text)
    except BadPreference as error:
        near = get_close_matches(error.word, CRITERIA, 1) if error.fault == "unknown" else []
        fix = f"Did you mean “{near[0]}”?" if near else f"Choose from {', '.join(CRITERIA)}, as in {DEFAULT_PREFER}."
        raise click.BadParameter(f"{_FAULTS[error.fault].format(error.word)} {fix}") from error
    return text


prefer_option = click.option(
    "--prefer",
    default=DEFAULT_PREFER,
    show_default=True,
    callback=_criteria,
    metavar="LIST",
    help=f"Criteria in order, from {', '.join(CRITERIA)}; or none. a+b weighs two equally.",
)
exchange_option = click.option("--no-exchange", is_flag=True, help="Keep every lecturer at their own university.")
programme_argument = click.argument("programme", type=FOLDER)
out_option = click.option("--out", type=FOLDER, required=True, metavar="DIR", help="Folder for the result files.")
seed_option = click.option(
    "--seed", type=click.IntRange(0, 2**63 - 1), default=0, metavar="N", help="Seed of the draw that breaks ties."
)
seconds_option = click.option(
    "--seconds",
    type=click.FloatRange(0),
    callback=_finite,
    metavar="S",
    help="Cap on all solving. Without it, one input and seed always give one result.",
)


def check_out(out: Path, programme: Path) -> None:
    """Refuses, before the search, a folder that cannot take the result or whose classes.csv is somebody's input."""
    if out.is_file():
        raise Invalid([Problem("This is a file.", fix="Give --out a folder.", file=str(out))])
    if out.resolve() == programme.resolve():
        raise Invalid(
            [Problem("The result would overwrite the programme.", fix="Give --out another folder.", file=str(out))]
        )


def require_verified(violations: Sequence[Violation]) -> None:
    if violations:
        raise click.ClickException(f"The result failed verification, so nothing was written: {violations[:5]}")
