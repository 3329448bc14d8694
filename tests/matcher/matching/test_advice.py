from dataclasses import replace

from matcher import Advice, Class, Lecturer, match
from matcher.synthetic import joint_programme
from tests.matcher.tiny import asks, listed, random_listed


def following(programme, result, advice):
    """The programme with the result's classes listed, and this advice taken."""
    classes = {class_.id: class_ for class_ in result.classes}
    for n, piece in enumerate(advice):
        if piece.action == "open":
            classes[f"New{n}"] = Class(f"New{n}", piece.course, piece.timeslot, piece.seats, lecturer=f"Guest{n}")
        else:
            classes[piece.class_id] = replace(
                classes[piece.class_id], capacity=classes[piece.class_id].capacity + piece.seats
            )
    return replace(programme, classes=classes, lecturers={c.lecturer: Lecturer(c.lecturer) for c in classes.values()})


def test_each_gain_is_achieved_alone_and_all_add_up():
    crowded = joint_programme(1, students=400, lecturers=8, free=6, offered=2)
    kinds = set()
    for programme in [crowded, *map(random_listed, range(60))]:
        result = match(programme)
        kinds |= {piece.action for piece in result.advice}
        for advice in [result.advice, *([piece] for piece in result.advice)]:
            gained = result.unserved - match(following(programme, result, advice)).unserved
            assert gained >= sum(piece.gain for piece in advice)
    assert kinds == {"open", "add_seats"}


def test_a_few_waiting_get_seats_added():
    result = match(listed(("K", "A", "Mon8", 2), students=[asks(f"S{n}", "A", "Mon8") for n in range(5)]))
    assert result.advice == (Advice("add_seats", "A", "Mon8", "K", 3, 3),)


def test_only_lecturers_of_the_course_who_are_free_are_asked():
    classes = ("K1", "A", "Mon8", 9), ("K2", "A", "Tue8", 9), ("K3", "B", "Tue8", 9)
    result = match(listed(*classes, students=[asks("S", "A", "Mon9")]))
    assert result.advice == (Advice("open", "A", "Mon9", "", 40, 1, ("LK2",)),)


def test_a_classmate_who_can_move_frees_a_seat():
    classes = ("K1", "A", "Mon8", 1), ("K2", "A", "Mon10", 0)
    students = [
        asks("Mover", "A", "Mon8 Tue8"),
        asks("Stuck", "BA", "Mon8"),
        asks("Tue1", "A", "Tue8"),
        asks("Tue2", "A", "Tue8"),
    ]
    assert [(a.timeslot, a.gain) for a in match(listed(*classes, students=students)).advice if a.course == "A"] == [
        ("Tue8", 3)
    ]
