"""A real SMTP server on loopback."""

import socket
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult


class Mailbox:
    """It answers `refusals[address]` to that recipient, and `answers[step]` at MAIL, RCPT or DATA once `room` is used.

    `log_ins` has what each log-in offered, of which it takes `secret`.
    """

    def __init__(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url, self.mails, self.refusals, self._server = f"smtp://127.0.0.1:{self.port}", [], {}, None
        self.answers, self.room, self.refused, self.secret, self.log_ins, self.senders = {}, 0, 0, b"", [], []

    def start(self):
        self._server = Controller(
            self,
            hostname="127.0.0.1",
            port=self.port,
            server_hostname="localhost",
            authenticator=self._check,
            auth_require_tls=False,
            auth_exclude_mechanism=["LOGIN"],
        )
        self._server.start()

    def stop(self):
        if self._server:
            self._server.stop()
        self._server = None

    def take(self):
        """The mails that have come since the last call, by recipient. Nobody has two."""
        taken, self.mails = self.mails, []
        assert len(dict(taken)) == len(taken)
        return dict(taken)

    def _check(self, server, session, envelope, mechanism, offered):
        self.log_ins.append(offered.password)
        return AuthResult(success=offered.password == self.secret, handled=False)

    def _refusal(self, step):
        if step in self.answers and self.room <= 0:
            self.refused += 1
            return self.answers[step]
        return None

    async def auth_XOAUTH2(self, server, words):
        self.log_ins.append(await server.challenge_auth(""))
        if self.log_ins[-1] != self.secret:
            await server.challenge_auth('{"status":"401"}')
        return AuthResult(success=self.log_ins[-1] == self.secret, handled=False)

    async def handle_MAIL(self, server, session, envelope, address, options):
        if refusal := self._refusal("MAIL"):
            return refusal
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if refusal := self._refusal("RCPT"):
            return refusal
        envelope.rcpt_tos += [] if address in self.refusals else [address]
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if refusal := self._refusal("DATA"):
            return refusal
        message = message_from_bytes(envelope.content, policy=policy.default)
        self.room -= 1
        self.senders.append(
            (envelope.mail_from, *((one.display_name, one.addr_spec) for one in message["From"].addresses))
        )
        self.mails += [
            (to.partition("@")[0], f"{message['Subject']}\n{message.get_content()}") for to in envelope.rcpt_tos
        ]
        return "250 OK"
