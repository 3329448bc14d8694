"""The options that say how a programme's files are read, and how the reading's remarks and questions are printed."""

from collections import defaultdict
from collections.abc import Callable, Collection
from functools import wraps
from pathlib import Path
from typing import Any

import click

from matcher import Programme
from service.cli.terminal import quoted
from service.programme.problems import Caution, Option, Problem, Question
from service.programme.stand_ins import with_stand_ins
from service.sheets.answers import Answers
from service.sheets.programme import understood

Command = Callable[..., None]

TO_MATCH = ("timeslots", "courses", "lecturers", "students")


def answer_options(command: Command) -> Command:
    """The command gets `answers`."""

    @click.option("--encoding", metavar="NAME", help="The code page of text files that are not Unicode, as cp1250.")
    @click.option("--answer", multiple=True, metavar="[SHEET:]TOPIC=VALUE", help="Settles how a sheet is read.")
    @wraps(command)
    def answered(encoding: str | None, answer: tuple[str, ...], **options: Any) -> None:
        answers: dict[str, dict[str, str]] = defaultdict(dict, {"": {"encoding": encoding}} if encoding else {})
        for text in answer:
            subject, _equals, value = text.rpartition("=")
            place, _colon, topic = subject.partition(":") if ":" in subject else ("", "", subject)
            if not topic.strip():
                raise click.BadParameter("write it like list.csv:shape=students", param_hint="--answer")
            answers[place][topic.strip()] = value.strip()
        command(answers=answers, **options)

    return answered


tba_option = click.option("--tba", is_flag=True, help="Let classes with no lecturer run, the lecturer to be announced.")


def read(
    path: Path, answers: Answers, needs: Collection[str] = (), tba: bool = False, heard: list[Problem] | None = None
) -> Programme:
    """Prints the notices, and adds them to `heard`."""
    notices = [] if heard is None else heard
    try:
        found = understood(path, needs=needs, notify=notices.append, answers=answers).programme
    finally:
        for notice in notices:
            notify(notice)
    return with_stand_ins(found, found.classes) if tba else found


def notify(notice: Problem) -> None:
    click.echo(f"{'Warning' if isinstance(notice, Caution) else 'Note'}: {spelled(notice)}", err=True)


def spelled(problem: Problem) -> str:
    """A question comes with the flag for each of its answers."""
    if not isinstance(problem, Question):
        return str(problem)
    if problem.value:
        taken = "".join(option.label for option in problem.options if option.value == problem.value)
        others = " or ".join(_flag(problem, option) for option in problem.options[:3] if option.value != problem.value)
        said = problem.message if taken in problem.message else f"{problem.message} {taken.rstrip('.')}."
        return f"{problem.place}: {said}" + f" Otherwise, give {others}" * bool(others)
    previews = (f" ({'; '.join(option.preview[:3])})" * bool(option.preview) for option in problem.options)
    lines = (f"  {_flag(problem, o)}  {o.label}{shown}" for o, shown in zip(problem.options, previews, strict=True))
    return "\n".join([str(problem), *lines])


def _flag(question: Question, option: Option) -> str:
    if question.topic == "encoding":
        return f"--encoding {option.value}"
    return f"--answer {quoted(f'{question.file}:{question.topic}={option.value}')}"
