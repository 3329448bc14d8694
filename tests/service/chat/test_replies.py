"""Zones, and what is said back. The messages are model-written."""

from dataclasses import replace

import pytest

from service.chat.card import card
from service.chat.draft import Answers, Message
from tests.service.chat.test_transcripts import FACTS, SENT, WHOLE, talk


@pytest.mark.parametrize(
    "messages",
    [
        ["AI, Tuesday 10-12 WIT, b@example.edu"],
        ["AI, selasa jam 10-12 wit, Demo Budi 12345678"],
        ["AI, Tuesday 10-12, I'm in WIT, b@example.edu"],
        ["AI", "I'm in WIT", "Tuesday 10-12"],
        ["AI", "zona waktu saya UTC+9", "Tuesday 10-12"],
        ["AI, Tuesday 10-12", "saya di WIT", Message(tap="option:0")],
    ],
)
def test_a_zone_counts_wherever_it_is_named(messages):
    assert talk(*messages)[0].answers.hours == "Tue 08:00-10:00"


@pytest.mark.parametrize("text", ["nama saya Wita", "Wita Sari, 12345678, wita@example.edu"])
def test_a_name_is_no_zone(text):
    draft, _reply = talk("AI, Tuesday 10-12", text)
    assert (draft.zone, draft.answers.name[:4]) == ("", "Wita")


def test_summary_and_card_say_the_hours_that_are_kept():
    draft, reply = talk("only Tuesday 7-12", start=WHOLE)
    assert "Tue 07:00–12:00" in reply.lines[-2] and card(draft, FACTS).fields["times"][1] == "Tue 07:00–12:00"


def test_hours_that_fit_nothing_are_answered_with_the_nearest_times():
    assert "The nearest are: Tue 10:00–11:40;" in " ".join(talk("AI", "Tuesday 10:30-11:30")[1].lines)


def test_a_gateway_is_not_told_to_tap_a_week():
    draft, reply = talk("I want to take AI", facts=replace(FACTS, has_week=False))
    assert draft.asking == "times" and "tap" not in reply.lines[-1]


@pytest.mark.parametrize("slip", ["two@example", "two.example.edu", "two@@example.edu"])
def test_a_mistyped_address_is_asked_for_again(slip):
    taps = Message(tap="count:2"), Message(tap="skip"), Message(tap="edit:email")
    draft, _reply = talk(*taps, slip, start=WHOLE)
    assert (draft.asking, draft.answers.email) == ("email", WHOLE.email)
    for then in ("two@example.edu", WHOLE.email, Message(tap="keep")):
        assert talk(*taps, slip, then, start=WHOLE)[0].asking == "confirm"


def test_a_tap_on_the_card_does_not_pass_over_the_question():
    draft, _reply = talk("Monday", Message(tap="up:MA101"), start=Answers(courses=WHOLE.courses))
    assert (draft.asking, draft.answers.courses[0]) == ("count", "MA101")


@pytest.mark.parametrize(
    "text",
    [
        "saya mau undur diri",
        "saya tidak jadi ikut",
        "saya mau mundur",
        "gak jadi",
        "batal ikut",
        "ga jadi ikutan deh kak",
        "maaf, saya tidak jadi ikut karena senin harus kerja",
        "saya ingin mengundurkan diri dari program ini",
        "batalkan pendaftaran saya",
        "I'm not taking part after all",
        "count me out",
        "I want to drop out",
        "I won't be joining this semester",
        "Sorry, I got a job. I don't want to take part any more.",
        "cancel",
    ],
)
def test_the_ordinary_ways_to_leave_bring_the_withdrawal_question(text):
    draft, reply = talk(text, start=WHOLE, facts=SENT)
    assert (draft.asking, draft.answers, reply.deed) == ("withdraw", WHOLE, "")


@pytest.mark.parametrize(
    "text", ["tidak jadi statistika", "tidak jadi ikut statistika", "statistika, gak jadi ikut", "drop statistics"]
)
def test_to_call_off_a_course_removes_only_that(text):
    draft, _reply = talk(text, start=WHOLE, facts=SENT)
    assert (draft.asking, draft.answers.courses) == ("confirm", ("IF101",))


@pytest.mark.parametrize(
    "messages",
    [["I can't join on Monday"], ["hari senin, saya tidak bisa ikut"], ["add AI", "gak jadi"], ["add AI", "cancel"]],
)
def test_to_call_off_a_time_or_a_change_is_not_to_leave(messages):
    assert talk(*messages, start=WHOLE, facts=SENT)[0].asking != "withdraw"


@pytest.mark.parametrize(
    ("answer", "deed"),
    [("ya, saya mau mundur", "withdraw"), ("yes, withdraw", "withdraw"), ("gak jadi", ""), ("tidak jadi mundur", "")],
)
def test_the_withdrawal_question_is_answered_in_its_own_words(answer, deed):
    draft, reply = talk("mundur", answer, start=WHOLE, facts=SENT)
    assert reply.deed == deed and (deed or draft.asking == "idle")


def test_to_leave_before_sending_erases_nothing_without_a_tap():
    before, (draft, reply) = talk("AI", "Monday")[0], talk("AI", "Monday", "saya mau mundur")
    assert draft.answers == before.answers and "nothing to withdraw" in reply.lines[0]
    assert {"back", "restart"} <= {choice.value for choice in reply.choices}


@pytest.mark.parametrize(
    ("messages", "key"),
    [
        (["I'm a student, I want AI and stats", "Ann Lee", "T555"], "T555"),
        (["I want AI", "Monday", "Wulan Sari, T9, w@x.example"], "T9"),
        (["I want AI", "Monday", "Wulan Sari, T9"], "T9"),
        (["I want AI", "Monday", "Wulan Sari, S1, w@x.example"], ""),
        (["I want AI", "Ann Lee", "IF999"], ""),
        (["I want AI", "Ann Lee", "add T555"], ""),
    ],
)
def test_a_short_id_is_taken_unless_it_could_be_a_course_or_a_degree(messages, key):
    assert talk(*messages)[0].answers.id == key


def test_a_yes_to_an_open_question_is_told_what_is_needed():
    draft, reply = talk("I want AI and databases", "Monday", "yes")
    assert draft.asking == "count" and "need a number" in reply.lines[0]
    assert "still need your answer" in talk("I want AI", "yes")[1].lines[0]
