"""Where teaching is on offer, and where students are waiting for it."""

import json
from collections import defaultdict
from collections.abc import Collection, Mapping

from sqlite_utils import Database

Reach = Mapping[str, Mapping[str, int]]  # waiting students by course, then timeslot

_WANTED = "(SELECT value FROM json_each(:courses))"
_OFFERED = f"""
    SELECT course.value, time.value
    FROM records, json_each(data, '$.courses') AS course CROSS JOIN json_each(data, '$.timeslots') AS time
    WHERE kind = 'lecturers' AND until IS NULL AND course.value IN {_WANTED}
      AND json_extract(data, '$.active') AND json_extract(data, '$.max_classes') IS NOT 0
    UNION
    SELECT json_extract(data, '$.course'), json_extract(data, '$.timeslot') FROM records
    WHERE kind = 'classes' AND until IS NULL AND json_extract(data, '$.course') IN {_WANTED}
      AND json_extract(data, '$.lecturer') <> '' AND json_extract(data, '$.timeslot') <> ''
"""


def offered_times(db: Database, courses: Collection[str]) -> dict[str, set[str]]:
    """By course: the timeslots, or `any`, of approved offers and of listed classes that name a lecturer.

    Those of a class that meets at several stay joined, since a student needs them all.
    """
    times = defaultdict(set)
    for course, time in db.execute(_OFFERED, {"courses": json.dumps(list(courses))}) if courses else ():
        times[course].add(time)
    return times


def put_reach(db: Database, reach: Reach) -> None:
    """Only the last release's is kept."""
    db.execute("DELETE FROM reach")
    db.conn.executemany("INSERT INTO reach VALUES (?, ?)", ((key, json.dumps(row)) for key, row in reach.items()))


def reach(db: Database, courses: Collection[str]) -> dict[str, int]:
    """By timeslot: the most waiting students that one class of these courses could take in. None given means all."""
    only = f"WHERE course IN {_WANTED}" if courses else ""
    select = f"SELECT time.key, max(time.value) FROM reach, json_each(students) AS time {only} GROUP BY 1"
    return dict(db.execute(select, {"courses": json.dumps(list(courses))}).fetchall())
