"""`sekelas verify`."""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click

import matcher
from matcher import Programme, Result, Violation
from matcher.checking.proof import proven
from matcher.checking.verify import has_proof, roster_violations
from matcher.checking.ways import TooManyWays
from service.cli import MOST_PROBLEMS
from service.cli.options import FOLDER, programme_argument
from service.cli.reading import TO_MATCH, answer_options, read, tba_option
from service.cli.violations import in_words
from service.programme.problems import Invalid, Problem
from service.programme.stand_ins import PREFIX
from service.sheets.answers import Answers
from service.sheets.published import Published, read_published


@click.command()
@programme_argument
@click.argument("result", type=FOLDER)
@answer_options
@tba_option
def verify(programme: Path, result: Path, answers: Answers, tba: bool) -> None:
    """Check a result's rules, reasons, figures and proof, without searching."""
    if (programme / "roster.csv").is_file() and not (result / "roster.csv").is_file():
        raise Invalid([Problem("This is a result.", file=str(programme), fix="Name the programme first.")])
    found = read(programme, answers, TO_MATCH, tba)
    published = read_published(result)
    try:
        violations = _violations(found, published)
    except TooManyWays as error:
        raise Invalid([Problem(f"{error}.")]) from error
    if not violations:
        click.echo("\n".join(_verdict(found, published.result)))
        return
    for violation in violations[:MOST_PROBLEMS]:
        click.echo(in_words(violation))
    if any(c.lecturer.startswith(PREFIX) and c.lecturer not in found.lecturers for c in published.result.classes):
        click.echo("If the result was made with --tba, give that here too.")
    unpadded = {key.lstrip("0") for key in found.students} - found.students.keys()
    if any(seat.student in unpadded for seat in published.result.seats):
        click.echo("Students' ids have lost their leading zeros, as when a spreadsheet saves them as numbers.")
    count = len(violations)
    shown = f"; the first {MOST_PROBLEMS} are shown" if count > MOST_PROBLEMS else ""
    click.echo(f"The result does not hold: {count:,} fault{'s' * (count > 1)}{shown}.")
    raise SystemExit(1)


def _violations(programme: Programme, published: Published) -> list[Violation]:
    result = published.result
    if has_proof(result) and not published.has_proof_file:
        return [
            *roster_violations(programme, result),
            *_wrong_claims(programme, published),
            Violation("missing_proof", ""),
        ]
    return list(dict.fromkeys([*matcher.verify(programme, result), *_wrong_claims(programme, published)]))


def _wrong_claims(programme: Programme, published: Published) -> Iterator[Violation]:
    result = published.result
    enrolled = Counter(seat.class_id for seat in result.seats)
    for key, told in published.enrolled.items():
        if told != enrolled[key]:
            yield Violation("wrong_enrolled", key, (str(told), str(enrolled[key])))
    for name in "unserved", "optimal":
        if (told := getattr(published, name)) != (true := getattr(result, name)):
            yield Violation("wrong_figure", name, (json.dumps(told), json.dumps(true)))
    if has_proof(result) and result.stamp:  # a restored release has none, and keeps classes of any size
        excused = {*programme.classes, *(row.ids[0] for row in result.proof if row.kind == "given")}
        yield from (Violation("under_min_size", key) for key in result.small_classes if key not in excused)
    stamped = result.stamp.rpartition("-")[2]
    if result.bound > result.certified_bound and stamped.isdecimal() and stamped != str(result.bound):
        yield Violation("wrong_figure", "bound")


def _verdict(programme: Programme, result: Result) -> Iterator[str]:
    unchecked = ", but for the bound" * (result.bound > result.certified_bound)
    yield f"Every rule holds, and the reasons and figures are right{unchecked}."
    yield f"Served {result.served:,} of {result.requests:,} requests; {result.unserved:,} unserved."
    if small := [key for key in result.small_classes if key not in programme.classes]:
        yield f"Opened classes that run under their min_size, as only promised ones may: {', '.join(small)}."
    if not has_proof(result):
        yield f"This result has no proof, so its bound of {result.bound:,} was not checked."
        return
    floor, prices = result.certified_bound, [row for row in result.proof if row.kind != "given"]
    free = floor if len(prices) == len(result.proof) else proven(programme, prices).bound
    pinned = "with the pins in place, " if any(row.kind == "pins" for row in prices) else ""
    if free < floor:
        yield f"proof.csv takes as given {' and '.join(_given(programme, result))}."
        yield f"Only given that, it proves that {pinned}{_floor_in_words(result, floor, 'no such roster')}"
        yield f"With nothing given, it proves that {pinned}{_floor_in_words(result, free, 'no roster')}"
    else:
        yield f"proof.csv proves that {pinned}{_floor_in_words(result, floor, 'no roster')}"
    if result.bound > floor:
        yield f"summary.json claims a bound of {result.bound:,}, as from integer programming. That was not checked."


def _floor_in_words(result: Result, floor: int, none: str) -> str:
    gap = result.unserved - floor
    more = f"at most {gap:,} more could be served" if gap else f"{none} can serve more"
    return f"at least {floor:,} must go unserved: {more}."


def _given(programme: Programme, result: Result) -> Iterator[str]:
    pairs = [row.ids for row in result.proof if row.kind == "given"]
    groups = {
        "who teaches {}": [key for key, who in pairs if who and key in programme.classes],
        "that nobody teaches {}": [key for key, who in pairs if not who],
        "the promise to run {}": [key for key, _who in pairs if key not in programme.classes],
    }
    for words, keys in groups.items():
        if keys:
            yield words.format(", ".join(keys[:3]) + f" ({len(keys):,} classes in all)" * (len(keys) > 3))
