"""`sekelas check` and `sekelas match`."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

import matcher
from matcher.checking.pins import pinned_seats
from matcher.checking.verify import roster_violations
from matcher.ways.catalogue import RulesIgnored, has_rules
from service.campus.reading import impossibilities, read_campus
from service.cli.options import (
    FOLDER,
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
from service.cli.reading import TO_MATCH, answer_options, notify, read, tba_option
from service.programme.availability import gave_no_times
from service.programme.problems import Caution, Invalid, Problem
from service.programme.stand_ins import asking_people
from service.programme.tables import DAYS, TABLES
from service.sheets import read_assignment, write_programme, write_result
from service.sheets.answers import Answers
from service.sheets.contents import in_words
from service.sheets.programme import files_at

_REASONS = {
    "not_eligible": "they may not take the course",
    "no_class": "no class of the course runs",
    "no_common_time": "no class at a time they can attend",
    "full": "every class they could attend is full",
    "clash": "the free seats clash with their other classes",
    "quota": "the seats that their group may take are gone",
    "credits": "it would take them over their credits",
    "pinned_out": "they are pinned out of the class with a free seat",
}


@click.command()
@programme_argument
@click.option("--out", type=FOLDER, metavar="DIR", help="Also write the programme here, in the clean spelling.")
@answer_options
@tba_option
def check(programme: Path, out: Path | None, answers: Answers, tba: bool) -> None:
    """List every problem in a programme's files."""
    if out:
        check_out(out, programme)
    heard: list[Problem] = []
    if programme.suffix.lower() == ".fet":
        source = read_campus(files_at(programme))
        found, notices = source.programme, source.notices
        if out and len(source.days) > len(DAYS):
            raise Invalid([Problem("The tables cannot hold more than seven days.", fix="Leave out --out.")])
    else:
        found, notices = read(programme, answers, tba=tba, heard=heard), []
    for notice in (*notices, *impossibilities(found)):
        notify(notice)
    sizes = ", ".join(f"{len(rows):,} {name}" for name in TABLES if (rows := getattr(found, name)))
    warnings = sum(isinstance(notice, Caution) for notice in heard)
    verdict = f"Read, with {warnings:,} warning{'s' * (warnings > 1)} above" if warnings else "No problems found"
    click.echo(f"{verdict}: {sizes or 'every table is empty'}.")
    if found.classes:
        click.echo(f"That is {'; '.join(in_words(found))}.")
    if out:
        write_programme(found, out)
        click.echo(f"The clean spelling is in {out}")


@click.command()
@programme_argument
@out_option
@seed_option
@seconds_option
@click.option(
    "--method", type=click.Choice(matcher.METHODS), default="csa", help="csa unless you are comparing methods."
)
@click.option("--previous", type=FOLDER, metavar="DIR", help="An earlier result: move as few of its seats as possible.")
@click.option("--guarantee", is_flag=True, help="Take no course away from anyone who held it in --previous.")
@click.option("--start", type=FOLDER, metavar="DIR", help="An earlier result to start from. Its seats give no claim.")
@click.option(
    "--policy",
    type=click.Choice(matcher.POLICIES),
    default="most",
    help="most serves the most requests. In a draft, students take turns.",
)
@click.option(
    "--quick", is_flag=True, help="Choose classes as the service does, with no longer search if a gap remains."
)
@prefer_option
@exchange_option
@answer_options
@tba_option
def match(
    programme: Path,
    out: Path,
    previous: Path | None,
    guarantee: bool,
    start: Path | None,
    quick: bool,
    no_exchange: bool,
    answers: Answers,
    tba: bool,
    **options: Any,
) -> None:
    """Choose classes and seat students, leaving the fewest requests unserved."""
    if guarantee and not previous:
        raise click.UsageError("--guarantee needs --previous.")
    if start and previous:
        raise click.UsageError("Give --start or --previous, not both.")
    check_out(out, programme)
    found = read(programme, answers, TO_MATCH, tba)
    for (class_id, student), rule in pinned_seats(found).idle.items():
        notify(Problem(f"The pin of {student} into {class_id} is not applied: {rule}.", file="pins"))
    options |= {name: read_assignment(path) for name, path in (("previous", previous), ("start", start)) if path}
    if options["method"] not in ("csa", "exact") and has_rules(found.running()):
        raise Invalid([Problem(str(RulesIgnored(options["method"])))])
    options |= {"guarantee": guarantee, "exchange": not no_exchange, "thorough": not quick}
    with progress_bar() as progress:
        result = matcher.match(found, progress=progress, **options)
    require_verified(roster_violations(found, result))  # its certified_bound is the checker's own
    write_result(result, out)
    click.echo(_summary(found, replace(result, advice=asking_people(found, result.advice)), rerun=bool(previous)))
    if not result.optimal and result.policy == "most" and not guarantee:
        click.echo("That gap is a limit of the proof, not seats known to be wasted.")
    if result.bound > result.certified_bound:
        rest = "Only integer programming closed the gap" if result.optimal else "The rest is integer programming's word"
        click.echo(f"proof.csv proves {result.certified_bound:,} of the bound of {result.bound:,}. {rest}.")
    if result.cut_short:
        click.echo("--seconds cut the search short, so another run may give another result.")
    click.echo(f"Solved in {result.seconds:.1f} s and verified. The files are in {out}")


def _summary(programme: matcher.Programme, result: matcher.Result, rerun: bool) -> str:
    gap = result.unserved - result.bound
    proof = f"At most {gap:,} more could be served." if gap else "No roster can serve more."
    running = sum(bool(class_.lecturer) for class_ in result.classes)
    figures = {"classes run": running, "students got nothing": result.empty_handed}
    if running < len(result.classes):
        figures["listed classes have no lecturer (--tba lets them run)"] = len(result.classes) - running
    if rerun:
        figures["seats moved"] = result.moved
    reasons = Counter(_reason(why, programme.students[key]) for key, _course, why in result.misses).most_common()
    lines = [f"Served {result.served:,} of {result.requests:,} requests; {result.unserved:,} unserved. {proof}"]
    lines += [f"{count:>9,}  {label}" for label, count in figures.items()]
    if reasons:
        fall_backs = ", fall-backs included" if len(result.misses) > result.unserved else ""
        lines += [f"Why courses were missed{fall_backs}:", *(f"{n:>9,}  {why}" for why, n in reasons)]
    if result.advice:
        lines += ["What would serve more (the gains add up):", *map(_advice, result.advice[:3])]
    return "\n".join(lines)


def _reason(reason: str, student: matcher.Student) -> str:
    return "they gave no times" if reason == "no_common_time" and gave_no_times(student) else _REASONS[reason]


def _advice(advice: matcher.Advice) -> str:
    if advice.action == "free_reserved":
        return f"{advice.gain:>9,}  free {advice.seats} of the seats in {advice.course} reserved for {advice.group}"
    if advice.action == "add_seats":
        part = f" ({advice.part} is the bottleneck)" if advice.part else ""
        return f"{advice.gain:>9,}  add {advice.seats} to the seats of {advice.class_id}{part}"
    who = f"ask {' or '.join(advice.lecturers[:2])}" if advice.lecturers else "it needs a new lecturer"
    return f"{advice.gain:>9,}  open {advice.course} at {advice.timeslot}; {who}"
