"""`sekelas timetable`."""

from collections import Counter
from itertools import islice
from pathlib import Path
from typing import Any

import click

import matcher
from matcher.campus.verify import verify_timetable
from service.campus.plan import plan_of, result_files
from service.campus.reading import impossibilities, read_campus
from service.cli.options import (
    check_out,
    out_option,
    programme_argument,
    require_verified,
    seconds_option,
    seed_option,
)
from service.cli.progress import progress_bar
from service.cli.reading import answer_options, notify
from service.sheets.answers import Answers
from service.sheets.programme import files_at
from service.sheets.writing.output import write_folder
from service.wording import reasons

_MOST_NAMED = 40


@click.command()
@programme_argument
@out_option
@click.option("--method", type=click.Choice(matcher.TIMETABLE_METHODS), default="csa", help="ga is the paper's.")
@seed_option
@seconds_option
@answer_options
def timetable(programme: Path, out: Path, answers: Answers, **options: Any) -> None:
    """Place campus meetings in periods and rooms, from tables or a FET file."""
    check_out(out, programme)
    source = read_campus(files_at(programme), answers)
    for notice in (*source.notices, *islice(impossibilities(source.programme), _MOST_NAMED)):
        notify(notice)
    with progress_bar("unplaced") as progress:
        found = matcher.timetable(source.programme, progress=progress, **options)
    require_verified(verify_timetable(source.programme, found))
    write_folder(out, result_files(source, found, plan_of(source, found)))
    left, gap = len(found.unplaced), len(found.unplaced) - found.unplaced_bound
    proof = f" At most {gap:,} more could be placed." if gap else " No timetable can place more." * bool(left)
    click.echo(f"Placed {len(found.placements):,} of {len(found.placements) + left:,} meetings.{proof}")
    for reason, count in Counter(row.reason for row in found.unplaced).most_common():
        click.echo(f"{count:>9,}  {reasons.for_meeting(reason)}")
    click.echo(
        f"Variance of periods a day: {found.variance:.3f} (lecturers {found.lecturer_variance:.3f}, "
        f"cohorts {found.cohort_variance:.3f}). For these meetings it cannot be below {found.bound:.3f}."
    )
    click.echo(f"Solved in {found.seconds:.1f} s and verified. The files are in {out}")
