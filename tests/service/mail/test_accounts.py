import pytest
from aiohttp import web
from click.testing import CliRunner

from service.actions.notify import LONGEST_PAUSE
from service.cli import main
from service.store import mail_pause

LONG = "Program Kuliah Bersama, Fakultas Matematika dan Ilmu Pengetahuan Alam, Universitas Gadjah Mada"


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("Joint Courses, UGM <c@example.edu>", "Joint Courses, UGM"),
        ('"Joint, \\"Courses\\"" <c@example.edu>', 'Joint, "Courses"'),
        ("Dr. Ñu; Kelas: A (pagi) @ UGM <c@example.edu>", "Dr. Ñu; Kelas: A (pagi) @ UGM"),
        (f"{LONG} <c@example.edu>", LONG),
        (f"{LONG} é <c@example.edu>", f"{LONG} é"),
        ("c@example.edu", ""),
    ],
)
async def test_a_senders_name_arrives_as_written(deliver, mailbox, enter, written, name):
    await (await enter()).post("/sign-in", {"email": "s1@example.edu"})
    await deliver(sender=written)
    [(envelope, (shown, address))] = mailbox.senders
    assert (envelope, address, shown.replace(" ", "")) == ("c@example.edu", "c@example.edu", name.replace(" ", ""))


@pytest.mark.parametrize(
    "options",
    [
        ["--mail-from", "a@example.edu, b@example.edu"],
        ["--mail-from", "Courses <c@example.edu"],
        ["--mail-from", "c@example..edu"],
        ["--mail-from", "c@example.edu", "--smtp-oauth", "http://app@127.0.0.1/token"],
        ["--mail-from", "c@example.edu", "--smtp-oauth", "http://app:secret@127.0.0.1/token"],
    ],
)
def test_mail_settings_that_cannot_work_are_refused_at_the_start(path, mailbox, options):
    result = CliRunner().invoke(main, ["serve", "--db", str(path), "--port", "0", "--smtp", mailbox.url, *options])
    assert result.exit_code == 2 and options[-2] in result.output


async def test_microsoft_365_is_given_a_token_and_a_refused_secret_or_token_pauses(
    db, run, deliver, mailbox, aiohttp_server
):
    asked = []

    async def token(request):
        asked.append(dict(await request.post()))
        if asked[-1]["client_secret"] != "right":
            return web.json_response({"error": "invalid_client", "error_description": "Secret expired"}, status=401)
        return web.json_response({"access_token": f"t{len(asked)}", "expires_in": 3599})

    app = web.Application()
    app.router.add_post("/token", token)
    login = {"user": "c%40example.edu", "oauth": f"http://app@127.0.0.1:{(await aiohttp_server(app)).port}/token"}
    mailbox.secret = b"user=c@example.edu\1auth=Bearer t3\1\1"
    run()
    assert await deliver(password="old", **login) == {}
    assert mail_pause.get(db)[:2] == ("login", "127.0.0.1: Secret expired")
    assert await deliver(LONGEST_PAUSE, password="right", **login) == {}
    assert mail_pause.get(db).answer.startswith("535")
    assert len(await deliver(2 * LONGEST_PAUSE, password="right", **login)) == 5
    assert (len(asked), mailbox.log_ins[1:]) == (3, [mailbox.secret] * 2)
    assert asked[-1] == {
        "grant_type": "client_credentials",
        "client_id": "app",
        "client_secret": "right",
        "scope": "https://outlook.office365.com/.default",
    }
