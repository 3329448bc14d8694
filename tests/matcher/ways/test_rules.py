"""Each rule with a case that it stops and a near miss, and a doctored result that the verifier catches."""

from dataclasses import replace

import pytest

from matcher import Class, Course, Lecturer, Pin, Programme, Quota, Seat, Timeslot, match, staff, verify
from matcher.checking import ways
from tests.matcher.tiny import WEEK, asks

HALVES = Timeslot("Early", (2,), 480, 600, (1, 2)), Timeslot("Late", (2,), 480, 600, (3, 4))


def programme(*rows):
    """Each class gets a lecturer of its own, and courses A and B are there unless given."""
    classes = [replace(row, lecturer=f"L{row.id}") for row in rows if isinstance(row, Class)]
    others = [row for row in rows if not isinstance(row, Class)]
    staffed = (Lecturer(class_.lecturer) for class_ in classes)
    return Programme.of([*WEEK, *HALVES, Course("A"), Course("B"), *classes, *staffed, *others])


def outcome(*rows, **options):
    found = programme(*rows)
    result = match(found, **options)
    assert verify(found, result) == []
    return sorted(seat.class_id for seat in result.seats), [miss.reason for miss in result.misses]


LAB = Class("Lec", "A", "Mon8", 9, part="lecture"), Class("Lab", "A", "Tue8", 1, part="lab")
PLAIN = Class("KA", "A", "Mon8", 2), Class("KB", "B", "Tue8", 2)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ((*LAB, asks("S", "A")), (["Lab", "Lec"], [])),
        ((*LAB, asks("S", "A", "Mon8")), ([], ["no_common_time"])),
        ((*LAB, asks("S", "A"), asks("T", "A")), (["Lab", "Lec"], ["full"])),
        ((LAB[0], replace(LAB[1], timeslot="Mon9"), asks("S", "A")), ([], ["no_class"])),
        (
            (LAB[0], replace(LAB[0], id="Lec2", timeslot="Mon10"), replace(LAB[1], parent="Lec2"), asks("S", "A")),
            (["Lab", "Lec2"], []),
        ),
        ((*LAB, Class("Alone", "A", "Mon10", 1, option="2"), asks("S", "A", "Mon10")), (["Alone"], [])),
        ((Class("K", "A", "Mon8;Tue8"), asks("S", "A", "Mon8")), ([], ["no_common_time"])),
        ((Class("K", "A", "Mon8;Tue8"), PLAIN[1], asks("S", "AB")), (["K"], ["clash"])),
        ((Class("K", "A", "Early"), Class("M", "B", "Late"), asks("S", "AB")), (["K", "M"], [])),
        ((Class("K", "A", "Early"), Class("M", "B", "Early"), asks("S", "AB")), (["K"], ["clash"])),
        ((*PLAIN, Course("A", open_to=("U",)), asks("S", "A", university="U")), (["KA"], [])),
        ((*PLAIN, Course("A", open_to=("U",)), asks("S", "A", groups=("V",))), ([], ["not_eligible"])),
        ((*PLAIN, Course("A", requires=("X", "Y")), asks("S", "A", passed=("X",))), ([], ["not_eligible"])),
        ((*PLAIN, asks("S", "AB", max_credits=4)), (["KA", "KB"], [])),
        ((*PLAIN, asks("S", "AB", max_credits=3)), (["KA"], ["credits"])),
        ((*PLAIN, Quota("A", "U", reserved=1), asks("S", "A"), asks("T", "A")), (["KA"], ["quota"])),
        ((*PLAIN, Quota("A", "U", 1), *(asks(key, "A", university="U") for key in "ST")), (["KA", "KA"], [])),
        ((*PLAIN, Quota("A", "U", most=1), *(asks(key, "A", university="U") for key in "ST")), (["KA"], ["quota"])),
        (
            (*PLAIN, Quota("A", "g"), Quota("A", "U", most=0), asks("S", "A", university="U", groups=("g",))),
            (["KA"], []),
        ),
        ((*PLAIN, Course("A", active=False), asks("S", "A")), ([], ["no_class"])),
        ((*LAB, Pin("Lab", "S"), asks("S", "A"), asks("T", "A", priority=9)), (["Lab", "Lec"], ["full"])),
        ((*LAB, Pin("Lab", "S", "out"), asks("S", "A")), ([], ["pinned_out"])),
    ],
)
def test_who_is_seated_and_why_not(rows, expected):
    assert outcome(*rows) == expected


@pytest.mark.parametrize("rows", [(Class("K", "A", "Mon8", 1),), LAB])
def test_priority_decides_between_equals(rows):
    result = match(programme(*rows, *(asks(key, "A", priority=int(key == "T")) for key in "STUV")))
    assert {seat.student for seat in result.seats} == {"T"}


def test_an_offered_class_needs_its_minimum_but_a_listed_or_promised_one_is_only_flagged():
    rows = Course("A", min_size=2), Lecturer("P", courses=("A",), timeslots=("Mon8",)), asks("S", "A")
    assert outcome(*rows) == ([], ["no_class"])
    assert match(programme(*rows, PLAIN[0])).small_classes == ("KA",)
    earlier = match(programme(*rows, asks("T", "A")))
    kept = match(programme(*rows), previous=earlier, guarantee=True)
    assert (kept.served, kept.small_classes, verify(programme(*rows), kept)) == (1, ("A-Mon8-P",), [])
    assert verify(programme(*rows), replace(kept, small_classes=()))[0].rule == "under_min_size"


def test_a_course_with_parts_is_never_opened_from_an_offer():
    rows = *LAB, Lecturer("P", courses=("A",), timeslots=("Mon10",)), asks("S", "A", "Mon10")
    assert outcome(*rows) == ([], ["no_common_time"])


def test_a_lecturer_must_be_free_at_all_of_a_class_s_times():
    offers = Lecturer("P", courses=("A",), timeslots=("Mon8",)), Lecturer("Q", courses=("A", "B"), timeslots=None)
    found = Programme.of(
        [*WEEK, Course("A"), Course("B"), *offers, Class("K", "A", "Mon8;Tue8"), Class("M", "B", "Tue8")]
    )
    assert sorted(class_.lecturer for class_ in staff(found).classes) == ["", "Q"]


def test_advice_names_the_bottleneck_and_reserved_seats_that_lie_unused():
    [advice] = match(programme(*LAB, asks("S", "A"), asks("T", "A"))).advice
    assert (advice.action, advice.class_id, advice.part, advice.gain) == ("add_seats", "Lab", "lab", 1)
    [advice] = match(programme(*PLAIN, Quota("A", "U", 2), asks("S", "A"))).advice
    assert (advice.action, advice.group, advice.seats, advice.gain) == ("free_reserved", "U", 1, 1)


@pytest.mark.parametrize(
    ("rows", "seats", "rule"),
    [
        ((*LAB, asks("S", "A")), ["Lec"], "not_a_way"),
        ((*PLAIN, Course("A", requires=("X",)), asks("S", "A")), ["KA"], "not_eligible"),
        ((*PLAIN, asks("S", "AB", max_credits=3)), ["KA", "KB"], "too_many_credits"),
        ((*PLAIN, Quota("A", "U", 2), asks("S", "A")), ["KA"], "over_quota"),
    ],
)
def test_the_verifier_catches_a_doctored_roster(rows, seats, rule):
    found = programme(*rows)
    doctored = replace(match(found), seats=tuple(Seat("S", found.classes[key].course, key) for key in seats))
    assert [violation.rule for violation in verify(found, doctored)] == [rule]


def test_a_paper_s_method_says_that_it_cannot_honour_the_rules():
    with pytest.raises(ValueError, match="cannot honour"):
        match(programme(*LAB), method="ga")


def test_too_many_ways_are_refused_but_classes_that_are_alike_count_as_one(monkeypatch):
    monkeypatch.setattr(ways, "MOST_WAYS", 3)
    lectures = [replace(LAB[0], id=f"Lec{n}") for n in range(9)]
    assert outcome(*lectures, LAB[1], asks("S", "A"))[1] == []
    labs = [replace(LAB[1], id=time, timeslot=time) for time in ("Mon10", "Early", "Late")]
    with pytest.raises(ValueError, match="A can be taken in more than 3 ways"):
        match(programme(*LAB, *labs))
