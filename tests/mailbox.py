"""A real SMTP server on loopback."""

import socket
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller


class Mailbox:
    """It answers `refusals[address]` to that recipient."""

    def __init__(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url, self.mails, self.refusals, self._server = f"smtp://127.0.0.1:{self.port}", [], {}, None

    def start(self):
        self._server = Controller(self, hostname="127.0.0.1", port=self.port, server_hostname="localhost")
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

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos += [] if address in self.refusals else [address]
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        message = message_from_bytes(envelope.content, policy=policy.default)
        self.mails += [
            (to.partition("@")[0], f"{message['Subject']}\n{message.get_content()}") for to in envelope.rcpt_tos
        ]
        return "250 OK"
