"""`sekelas staff`."""

from collections import Counter
from pathlib import Path

import click

import matcher
from matcher.staffing.verify import verify_staffing
from service.cli.options import (
    check_out,
    exchange_option,
    out_option,
    prefer_option,
    programme_argument,
    require_verified,
    seconds_option,
    seed_option,
)
from service.cli.progress import progress_bar
from service.cli.reading import answer_options, read
from service.sheets.answers import Answers
from service.sheets.writing.staffing import write_staffing

MOST_NAMED = 20

_REASONS = {
    "not_offered": "nobody offers the course",
    "no_common_time": "nobody offers the course at that time",
    "no_exchange": "only another university's lecturers could",
    "busy": "those who could are teaching then",
    "max_lecturers": "the course is at its max_lecturers",
}


@click.command()
@programme_argument
@out_option
@prefer_option
@exchange_option
@click.option(
    "--method",
    type=click.Choice(matcher.STAFFING_METHODS),
    default="auto",
    help="auto unless you are comparing methods.",
)
@seed_option
@seconds_option
@answer_options
def staff(
    programme: Path,
    out: Path,
    prefer: str,
    no_exchange: bool,
    method: str,
    seed: int,
    seconds: float | None,
    answers: Answers,
) -> None:
    """Give listed classes their lecturers, leaving the fewest unstaffed."""
    check_out(out, programme)
    found = read(programme, answers, needs=("courses", "lecturers", "classes"))
    with progress_bar("unstaffed") as progress:
        staffing = matcher.staff(
            found, prefer=prefer, exchange=not no_exchange, method=method, seed=seed, seconds=seconds, progress=progress
        )
    require_verified(verify_staffing(found, staffing))
    write_staffing(found, staffing, out)
    click.echo("\n".join([*_coverage(staffing), *_shortfalls(found, staffing), *_criteria_met(staffing)]))
    click.echo(f"Solved in {staffing.seconds:.1f} s and verified. The files are in {out}")


def _coverage(staffing: matcher.Staffing) -> list[str]:
    total, left, gap = len(staffing.classes), staffing.unstaffed, staffing.unstaffed - staffing.bound
    proof = f" At most {gap:,} more could be staffed." if gap else " No assignment can staff more." * bool(left)
    reasons = Counter(vacancy.reason for vacancy in staffing.vacancies).most_common()
    return [
        f"Staffed {total - left:,} of {total:,} classes; {left:,} unstaffed.{proof}",
        *(f"{count:>9,}  {_REASONS.get(why, f'those who could are at their {why}')}" for why, count in reasons),
    ]


def _shortfalls(programme: matcher.Programme, staffing: matcher.Staffing) -> list[str]:
    short = staffing.under_minimum
    lines = [f"Lecturers under a minimum: {len(short):,}"] if short else []
    for load in short[:MOST_NAMED]:
        who = programme.lecturers[load.lecturer]
        minimums = (load.classes, who.min_classes or 0, "classes"), (load.credits, who.min_credits or 0, "credits")
        missed = ", ".join(f"{has} of {least} {unit}" for has, least, unit in minimums if has < least)
        lines.append(f"           {f'{who.id} {who.name}'.strip()}: {missed}")
    return lines + ["           and the rest in loads.csv"] * (len(short) > MOST_NAMED)


def _criteria_met(staffing: matcher.Staffing) -> list[str]:
    lines = [
        f"{staffing.figures[name]:>9,}  {name}{' (proven best)' * (n < staffing.proven and name == goal)}"
        for n, goal in enumerate(staffing.goals)
        for name in goal.split("+")
        if name in staffing.figures
    ]
    return ["Criteria, in order:", *lines] if lines else []
