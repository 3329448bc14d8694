"""A broken rule in plain words, with the file in which it shows."""

from matcher import Violation

_WORDS = {
    "classes.csv": {
        "duplicate_class": "Class {who} is there twice.",
        "listed_class_missing": "Class {who} is listed in the programme, and is missing here.",
        "unknown_class": "Class {who} has a course, timeslot or lecturer that the programme does not.",
        "wrong_capacity": "Class {who} does not have the capacity that the programme gives it.",
        "listed_class_changed": "Class {who} does not have the course, timeslot or lecturer that it is listed with.",
        "not_offered": "{who} did not offer to teach {what}.",
        "inactive": "{who} is not active, and teaches {what}.",
        "lecturer_clash": "{who} teaches two classes at once: {what}.",
        "max_classes": "{who} is over their max_classes, with {what}.",
        "max_credits": "{who} is over their max_credits, with {what}.",
        "max_courses": "{who} is over their max_courses, with {what}.",
        "max_classes_per_course": "{who} is over their max_classes_per_course, with {what}.",
        "max_lecturers": "Course {who} is over its max_lecturers, with {what}.",
        "wrong_enrolled": "Class {who} has {0} enrolled, but roster.csv has {1}.",
    },
    "roster.csv": {
        "not_requested": "{who} is in {what}, which does not run, or the programme has no such student or request.",
        "cannot_attend": "{who} is in {what}, at a time they cannot attend.",
        "student_clash": "{who} is in two classes at once: {what}.",
        "not_eligible": "{who} may not take {what}.",
        "not_a_way": "The classes that {who} has of {what} are not one of each part, with their parents.",
        "course_twice": "{who} has a course twice.",
        "too_many_courses": "{who} has more courses than they wanted.",
        "too_many_credits": "{who} is over their max_credits.",
        "over_capacity": "Class {who} has more students than seats.",
        "under_min_size": "Class {who} was opened with fewer students than its min_size.",
        "over_quota": "Course {who} breaks a quota.",
        "pin_broken": "A pin is broken: class {what}, student {who}.",
    },
    "unserved.csv": {
        "reason_twice": "A student has two rows for one course.",
        "wrong_reason": "The reason why {who} missed {what} is absent or untrue, or a free seat fits them.",
    },
    "summary.json": {
        "wrong_figure": "“{who}” is {0}, but should be {1}.",
        "wrong_small_classes": "“small_classes” is not the list of classes that are under their min_size.",
        "wrong_bound": "“bound” is below “certified_bound”, above “unserved”, or not what the search found.",
    },
    "proof.csv": {
        "missing_proof": "The file is missing, though summary.json is of a result that has one.",
        "bad_price": "The row “{who}, {what}” is repeated, is of no known kind, or has a price that is not allowed.",
        "bad_given": "Class {who} is taken as given in a way that the programme does not allow.",
        "wrong_proof": "It proves a bound of {1}, but “certified_bound” in summary.json is {0}.",
    },
}


def in_words(violation: Violation) -> str:
    rule, who, what = violation
    rule = f"wrong_{who}" if rule == "wrong_figure" and not what else rule
    said = (
        f"{file}: {words[rule].format(*what, who=who or '(none)', what=', '.join(what))}"
        for file, words in _WORDS.items()
        if rule in words
    )
    return next(said, " ".join([f"{rule}:", who, *what]))
