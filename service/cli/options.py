"""The arguments and options that the solving commands share."""

import math
from collections.abc import Sequence
from pathlib import Path

import click

from matcher import Violation
from service.validation import Invalid, Problem

FOLDER = click.Path(path_type=Path)


def _finite(ctx: click.Context, param: click.Parameter, value: float | None) -> float | None:
    if value is not None and not math.isfinite(value):
        raise click.BadParameter("give a number of seconds, such as 30")
    return value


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


def notify(notice: Problem) -> None:
    click.echo(f"Note: {notice}", err=True)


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
