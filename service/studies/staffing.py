"""The synthetic programmes of the two staffing studies."""

import random
from typing import Any

from matcher import Class, Competence, Course, Lecturer, Programme
from matcher.synthetic import chooser, plain_week


def listed_programme(
    seed: int,
    classes: int = 200,
    lecturers: int = 100,
    courses: int = 20,
    bands: int = 3,
    teaches: float = 4,
    free: float = 7,
    deviation: float = 0,
    universities: int = 5,
    **limits: Any,
) -> Programme:
    """Listed classes and offers, all drawn uniformly. The defaults are the lecturer-exchange paper's.

    `teaches` and `free` are the means of a lecturer's courses and timeslots. Competence is uniform from 50 to 100.
    """
    rng, week = random.Random(seed), plain_week(bands)
    ids, times = [f"C{n + 1}" for n in range(courses)], [slot.id for slot in week]
    homes = [f"U{n + 1}" for n in range(universities)]
    course, time = chooser(rng, ids), chooser(rng, times)
    listed = [Class(f"K{n + 1}", rng.choice(ids), rng.choice(times), None, rng.choice(homes)) for n in range(classes)]
    offers = [
        Lecturer(f"L{n + 1}", "", "", rng.choice(homes), course(teaches, deviation), time(free, deviation), **limits)
        for n in range(lecturers)
    ]
    scores = [Competence(offer.id, key, rng.randint(50, 100)) for offer in offers for key in offer.courses]
    return Programme.of([*week, *map(Course, ids), *listed, *offers, *scores])
