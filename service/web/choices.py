"""Reads a course or lecturer as it was picked or typed: by its label in the list, its id or its name."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache

from rapidfuzz import process

from matcher.model import Course, Lecturer
from service.programme.problems import Problem
from service.translations.translate import _
from service.wording.spelling import label

Options = Mapping[str, Course | Lecturer]

MOST_CHOICES = 300


def chosen(texts: Iterable[str], options: Options) -> list[str]:
    """Ids, in order. What matches nothing, or several, is left as typed for the validator to report."""
    by_name = cache(lambda: _by_name(options))
    return [_id(text.strip(), options, by_name) for text in texts if text.strip()]


def with_suggestion(problem: Problem, options: Options) -> Problem:
    """People type names where files hold ids, so the likely fix is the nearest label."""
    if not problem.value:
        return problem
    best = process.extractOne(
        problem.value, list(map(label, options.values())), processor=str.casefold, score_cutoff=70
    )
    fix = _("Did you mean “%(guess)s”?") % {"guess": best[0]} if best else _("Choose one from the list.")
    return replace(problem, fix=fix)


def _by_name(options: Options) -> dict[str, list[str]]:
    keys = defaultdict(list)
    for key, option in options.items():
        for name in {option.name.casefold(), label(option).casefold()}:
            keys[name].append(key)
    return keys


def _id(text: str, options: Options, by_name: Callable[[], Mapping[str, list[str]]]) -> str:
    for key in (text, text.rpartition(" (")[2].removesuffix(")")):
        if key in options:
            return key
    named = by_name().get(text.casefold(), [])
    return named[0] if len(named) == 1 else text
