"""Whole conversations, with no server. The messages are model-written."""

import random
from dataclasses import replace

import pytest

from matcher import Course, Programme
from service.chat.draft import Answers, Facts, Message
from service.chat.step import opening, step
from service.translations.translate import speaking
from tests.service.language.test_times import WEEK

NAMES = {
    "IF101": "Basis Data",
    "IF102": "Artificial Intelligence",
    "MA101": "Applied Statistics",
    "HU101": "Public Speaking",
    "HE101": "Public Health",
    "IF201": "Web Programming",
}
FACTS = Facts(
    Programme.of([*WEEK, *(Course(*pair) for pair in NAMES.items())]),
    deadline="Until Friday.",
    offered=lambda courses: {key: {"Fri1" if key == "IF201" else "any"} for key in courses},
)
WHOLE = Answers("student", "22001", "Demo One", "one@example.edu", "", ("IF101", "MA101"), ("Mon1", "Mon2", "Wed4"))
SENT = replace(FACTS, saved=WHOLE)


def talk(*messages, start=None, facts=FACTS):
    draft, reply = opening(start or Answers(), facts)
    for message in messages:
        draft, reply = step(draft, Message(message) if isinstance(message, str) else message, facts)
    return draft, reply


def ticked(draft):
    return replace(draft.answers, hours="")


def test_a_student_registers_in_indonesian():
    with speaking("id"):
        draft, reply = talk("basis data sama AI, senin pagi atau rabu sore")
        assert (reply.grid, draft.asking) == (True, "role")
        assert "Sen 00:00–12:00; Rab 15:00–18:00" in reply.lines[0]
        draft, reply = step(draft, Message("Demo One, 22001, one@example.edu"), FACTS)
        for topic, answer in (("count", "dua2nya"), ("role", "mhs kak"), ("university", "lewati")):
            assert topic in (draft.asking, "role", "count")
            draft, reply = step(draft, Message(answer), FACTS)
        assert (ticked(draft), reply.deed) == (replace(WHOLE, courses=("IF101", "IF102")), "")
        assert step(draft, Message("ya, kirim"), FACTS)[1].deed == "submit"


def test_a_student_says_everything_at_once_in_english():
    text = "Hi, I'm Demo One from Example University, student id 22001, one@example.edu. "
    text += "Both databases and applied stats, free Tue 8-10"
    draft, reply = talk(text)
    assert ticked(draft) == replace(WHOLE, university="Example University", timeslots=("Tue1",))
    assert (draft.asking, reply.lines[-1]) == ("confirm", "Shall I send it?")


@pytest.mark.parametrize(
    ("language", "messages", "asked"),
    [
        ("en", ["I'm a lecturer, I can teach applied statistics", "Tuesday mornings", "two"], "staff id"),
        ("id", ["saya dosen, bisa mengajar statistika terapan", "selasa pagi", "maks 2"], "nomor induk dosen"),
    ],
)
def test_a_lecturer_offers(language, messages, asked):
    with speaking(language):
        draft, reply = talk(*messages)
        assert asked in reply.lines[-1]
        draft, reply = step(draft, Message("Dr. Demo Two, M.Kom. / 0012345678 / two@example.edu"), FACTS)
    who = "0012345678", "Dr. Demo Two, M.Kom.", "two@example.edu", ""
    assert ticked(draft) == Answers("lecturer", *who, ("MA101",), ("Tue1", "Tue2"), "2")


@pytest.mark.parametrize(
    ("message", "change"),
    [
        ("not Monday, Tuesday", {"timeslots": ("Wed4", "Tue1", "Tue2")}),
        ("ganti senin jadi kamis", {"timeslots": ("Wed4", "Thu1", "Thu2")}),
        ("Friday afternoon instead of Wednesday", {"timeslots": ("Mon1", "Mon2", "Fri3", "Fri4")}),
        ("I can't do Wednesday anymore", {"timeslots": ("Mon1", "Mon2")}),
        ("hapus senin", {"timeslots": ("Wed4",)}),
        ("juga jumat jam 8", {"timeslots": ("Mon1", "Mon2", "Wed4", "Fri1")}),
        ("only mornings", {"timeslots": ("Mon1", "Mon2")}),
        ("actually Thursday after 2", {"timeslots": ("Thu4",)}),
        ("kapan saja", {"timeslots": None}),
        ("drop statistics", {"courses": ("IF101",)}),
        ("statistika gak jadi", {"courses": ("IF101",)}),
        ("put AI first", {"courses": ("IF102", "IF101", "MA101")}),
        ("replace basis data with pemrograman web", {"courses": ("IF201", "MA101")}),
        ("AI instead of statistics", {"courses": ("IF101", "IF102")}),
        ("just 1 course", {"limit": "1"}),
        ("my name is actually Kamil Demo", {"name": "Kamil Demo"}),
        ("email saya ganti jadi new@example.edu", {"email": "new@example.edu"}),
    ],
)
def test_corrections_and_going_back(message, change):
    draft, reply = talk(message, start=WHOLE, facts=SENT)
    assert (ticked(draft), draft.asking, reply.deed) == (replace(WHOLE, **change), "confirm", "")
    assert not any("understand" in line for line in reply.lines)
    assert step(draft, Message("back"), SENT)[0].answers == WHOLE


@pytest.mark.parametrize("answer", ["2", "the second one", "speaking", Message(tap="option:1")])
def test_it_asks_which_of_two_close_courses(answer):
    assert [choice.label for choice in talk("public")[1].choices][:2] == [
        "Public Health (HE101)",
        "Public Speaking (HU101)",
    ]
    draft = talk("student", "public", answer)[0]
    assert (draft.answers.courses, draft.asking) == (("HU101",), "times")


@pytest.mark.parametrize("times", ["every other Monday", "gak bisa senin sama rabu pagi"])
def test_doubtful_times_count_only_once_they_are_confirmed(times):
    draft, _reply = talk("AI", times)
    assert (draft.answers.timeslots, draft.asking) == ((), "choice")
    assert step(draft, Message(tap="option:0"), FACTS)[0].answers.timeslots == draft.doubts[0].options[0][0].others


def test_an_unknown_course_is_never_dropped_silently():
    assert "quantum weaving" in " ".join(talk("AI and quantum weaving")[1].lines)
    assert "quantum weaving" in " ".join(talk("AI and quantum weaving, Monday")[1].lines)


def test_a_name_is_not_taken_for_a_day():
    assert ticked(talk("AI, Monday 8-10", "student", "kamil sen")[0]) == Answers(
        name="kamil sen", courses=("IF102",), timeslots=("Mon1",)
    )


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("when is the deadline?", "Until Friday."),
        ("ada apa hari jumat?", "Web Programming"),
        ("when is web programming?", "Fri 08:00–09:40"),
        ("did I get in?", "once you have sent"),
    ],
)
def test_a_side_question_is_answered_and_the_conversation_resumes(question, answer):
    draft, reply = talk("I want to take AI", question)
    draft = step(draft, Message("no"), FACTS)[0] if draft.asking == "choice" else draft
    assert answer in reply.lines[0]
    assert (draft.answers, draft.asking, draft.misses) == (Answers(courses=("IF102",)), "times", 0)


def test_two_misses_bring_buttons_and_the_form():
    assert "/request" not in dict(talk("qwerty")[1].choices).values()
    assert {"add:IF101", "/request"} <= set(dict(talk("student", "qwerty", "zxcv")[1].choices).values())


def test_a_yes_counts_only_for_the_summary_that_was_shown():
    assert talk("AI", "yes")[1].deed == ""
    draft, reply = talk("2", "skip", Message(tap="yes", ticks=("Mon1",)), start=WHOLE)
    assert (draft.answers.timeslots, draft.asking, reply.deed) == (("Mon1",), "confirm", "")
    assert talk("start over", "yes", start=WHOLE)[0].answers == Answers()


def test_no_message_crashes_the_conversation():
    rng = random.Random(3)
    said = """yes|no|back|AI|public|drop|first|not|Monday|pagi|8-10|,|?|what|why|nim|12345|a@b.c|my name is|I'm|
        Demo|ganti|jadi|instead of|2|courses|withdraw|dosen|only|\\n|%s|{0}|٣|İ|\ud800|deadline|change|times"""
    for facts in (FACTS, replace(FACTS, saved=WHOLE), replace(FACTS, is_open=False)):
        draft, reply = opening(facts.saved or Answers(), facts)
        for _ in range(600):
            taps = [value for _label, value in reply.choices if not value.startswith("/")]
            text = " ".join(rng.choices(said.split("|"), k=rng.choice([1, 1, 2, 4, 8] * 4 + [150])))
            message = Message(tap=rng.choice(taps)) if taps and rng.random() < 0.3 else Message(text)
            asked, (draft, reply) = draft.asking, step(draft, message, facts)
            assert asked in ("confirm", "withdraw") if reply.deed else reply.lines or reply.choices, message
