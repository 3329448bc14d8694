import sqlite3
from dataclasses import replace

import pytest

from matcher import Seat, match, verify
from service.actions import matching, programme, publishing, removing
from service.store import records, releases, staging
from service.store.connection import transaction


def stored_rows(db):
    return sum(db[table].count for table in ("records", "classes", "outcomes"))


def test_release_keeps_its_input_and_result_whatever_changes_later(db, stamp, run):
    first = run()
    given, found = records.snapshot(db, first.revision), releases.result(db, first)
    removing.remove(db, "students", "s1", stamp)
    programme.save(db, "courses", {"id": "DB", "class_size": 1}, stamp)
    run()
    assert records.snapshot(db, first.revision) == given
    assert releases.result(db, first) == found
    assert verify(given, found) == []
    with pytest.raises(sqlite3.IntegrityError):
        db.execute("UPDATE releases SET summary = '{}'")


def test_unchanged_release_stores_no_rows_again(db, run):
    run()
    before = stored_rows(db)
    assert run().number == 2
    assert stored_rows(db) == before


def test_half_written_release_is_never_seen_and_is_cleared_by_the_next(db, run):
    first = run()
    given, found = records.snapshot(db, first.revision), releases.result(db, first)
    other = replace(found, classes=found.classes[:1], seats=(Seat("s3", "DB", found.classes[0].id),))
    for batch in staging.batches(db, 2, given, other):
        with transaction(db):
            batch.write(db)
    assert releases.result(db, releases.latest(db)) == found
    second = releases.result(db, run())
    assert (second.classes, second.seats, second.misses) == (found.classes, found.seats, found.misses)


def test_result_that_breaks_a_rule_is_not_published(db):
    started = matching.start_run(db, 0)
    given = records.snapshot(db, started.revision)
    result = match(given)
    with pytest.raises(publishing.Unverified):
        publishing.publish(db, started, given, replace(result, misses=()), 0)
    assert releases.latest(db) is None
