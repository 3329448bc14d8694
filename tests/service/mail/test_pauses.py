import pytest
from aiosmtplib import SMTPDataError, SMTPRecipientRefused, SMTPSenderRefused

from service.actions.notify import FIRST_WAIT, LONGEST_PAUSE
from service.mail import refusals
from service.store import mail_pause, outbox

EVERYONE = {"s1", "s2", "s3", "l1", "l2"}


@pytest.mark.parametrize(
    ("step", "answer", "said"),
    [
        ("DATA", "550 5.4.5 Daily user sending limit exceeded", "reached a sending limit"),
        ("RCPT", "550 5.4.5 Daily sending quota exceeded", "reached a sending limit"),
        ("MAIL", "553 Not yours", "refuses the sender"),
        ("RCPT", "421 Closing", "is not taking mail"),
    ],
)
async def test_an_answer_about_the_account_pauses_all_mail_says_so_and_resumes(
    db, run, deliver, mailbox, enter, step, answer, said
):
    mailbox.answers, mailbox.room = {step: answer}, 2
    run()
    first, boss = await deliver(), await enter("coordinator")
    assert (len(first), await deliver(), mailbox.refused, outbox.counts(db)) == (2, {}, 1, (3, 0))
    assert said in await boss.get("/coordinator") and answer in await boss.get("/coordinator/mail")
    mailbox.answers = {}
    assert set(await deliver(FIRST_WAIT + 5)) == EVERYONE - set(first)
    assert "is paused" not in await boss.get("/coordinator") + await boss.get("/coordinator/mail")


async def test_a_pause_of_any_length_loses_no_mail(db, run, deliver, mailbox):
    mailbox.answers = {"DATA": "550 5.4.5 Daily user sending limit exceeded"}
    run()
    for n in range(20):
        await deliver(n * (LONGEST_PAUSE + 5))
    assert (mailbox.refused, outbox.counts(db)) == (20, (5, 0))
    mailbox.answers = {}
    assert set(await deliver(21 * LONGEST_PAUSE)) == EVERYONE


async def test_a_wrong_password_is_tried_once_a_back_off_however_much_mail_comes(run, deliver, mailbox, enter):
    mailbox.secret = b"right"
    run()
    boss = await enter("coordinator")
    for later, tries in [(0, 1), (1, 1), (FIRST_WAIT + 5, 2), (2 * FIRST_WAIT + 10, 2)]:
        await boss.post("/sign-in", {"email": "boss@example.edu"})
        assert (await deliver(later, user="c", password="wrong"), len(mailbox.log_ins)) == ({}, tries)
    assert "Logging in to the mail server failed" in await boss.get("/coordinator")
    await boss.post("/coordinator/mail")
    assert set(await deliver(user="c", password="right")) == EVERYONE | {"boss"}


async def test_addresses_whose_refusal_sounds_like_the_accounts_do_not_stop_the_rest(db, run, deliver, mailbox):
    mailbox.refusals = {
        f"{key}@example.edu": f"554 5.7.1 <{key}@example.edu>: Relay access denied" for key in ("l1", "l2")
    }
    run()
    assert await deliver() == {} and "example.edu" not in mail_pause.get(db).answer
    assert await deliver(LONGEST_PAUSE) == {}
    assert set(await deliver(2 * LONGEST_PAUSE)) == {"s1", "s2", "s3"}
    assert await deliver(3 * LONGEST_PAUSE) == {}
    assert (mail_pause.get(db), outbox.counts(db)) == (None, (2, 2))


@pytest.mark.parametrize(
    ("step", "answer", "cause"),
    [
        ("RCPT", "550 5.1.1 <sender.limit@example.edu>: User unknown in relay recipient table", None),
        ("RCPT", "550 <sender.limit@example.edu> unknown", None),
        ("RCPT", "452 4.2.2 The email account that you tried to reach is over quota", None),
        ("RCPT", "450 4.2.1 The user you are trying to contact is receiving mail at a rate that prevents more", None),
        ("RCPT", "552 Quota exceeded", None),
        ("RCPT", "450 4.7.1 Greylisted", None),
        ("DATA", "554 5.2.2 Mailbox full", None),
        ("DATA", "554 5.2.2 mailbox full; STOREDRV.Submission.Exception:QuotaExceededException", "limit"),
        ("DATA", "554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException", "limit"),
        ("DATA", "432 4.3.2 Concurrent connections limit exceeded", "limit"),
        ("DATA", "550 5.2.252 Sender throttled due to continuous send as denied errors", "sender"),
        ("DATA", "554 Transaction failed", "server"),
        ("RCPT", "554 5.7.1 Recipient address rejected: You have exceeded your quota", "limit"),
        ("RCPT", "450 4.7.1 Error: too much mail from this host", "limit"),
        ("RCPT", "553 5.7.1 Sender address rejected: not owned by user", "sender"),
        ("RCPT", "450 4.1.8 Domain not found", "sender"),
        ("RCPT", "530 5.7.0 Authentication required", "login"),
        ("RCPT", "451 4.3.0 Temporary failure", "server"),
        ("MAIL", "550 5.1.0 Not allowed", "sender"),
    ],
)
def test_an_answer_is_about_one_recipient_or_about_all_mail(step, answer, cause):
    address, code, text = "sender.limit@example.edu", int(answer[:3]), answer[4:]
    errors = {
        "MAIL": SMTPSenderRefused(code, text, "c@example.edu"),
        "RCPT": SMTPRecipientRefused(code, text, address),
        "DATA": SMTPDataError(code, text),
    }
    assert refusals.of_mail(errors[step], address).cause == cause
