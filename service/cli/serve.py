"""`sekelas serve`."""

import asyncio
import gc
import math
import os
import signal
import socket
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.parse import urlsplit

import click
from click.core import ParameterSource

from service.actions import term
from service.cli import demo as demo_programme
from service.cli import logs, terminal
from service.cli.database import db_option
from service.mail.smtp import LOOPBACK, PORTS, Smtp, parse_sender
from service.programme.problems import Invalid, Problem
from service.running.scheduler import Schedule
from service.store.connection import opened, sole_server


def _duration(ctx: click.Context, param: click.Parameter, value: float) -> float:
    if math.isnan(value):
        raise click.BadParameter("give a number of seconds, such as 30")
    return value


def _origin(ctx: click.Context, param: click.Parameter, value: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(value)
        origin = f"{parts.scheme}://{parts.netloc}"
        if not value or (parts.scheme in ("http", "https") and parts.hostname and value.rstrip("/") == origin):
            return value.rstrip("/")
    raise click.BadParameter("give an address with no path, such as https://courses.example.edu")


def _server(ctx: click.Context, param: click.Parameter, value: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(value)
        if not value or (parts.scheme in PORTS and parts.hostname and parts.port != 0 and not parts.password):
            return value
    raise click.BadParameter(
        "write it like smtp://user@mail.example.edu:587, with any password in SEKELAS_SMTP_PASSWORD"
    )


def _token_service(ctx: click.Context, param: click.Parameter, value: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(value)
        is_private = parts.scheme == "https" or (parts.scheme == "http" and parts.hostname in LOOPBACK)
        if not value or (is_private and parts.hostname and parts.port != 0 and parts.username and not parts.password):
            return value
    raise click.BadParameter(
        "write it like https://CLIENT@login.microsoftonline.com/TENANT/oauth2/v2.0/token, "
        "with the client's secret in SEKELAS_SMTP_PASSWORD"
    )


def _mail(smtp: str, mail_from: str, oauth: str) -> Smtp | None:
    password = os.environ.get("SEKELAS_SMTP_PASSWORD", "")
    if oauth and not (urlsplit(smtp).username and password):
        raise click.UsageError("--smtp-oauth needs a mailbox as the USER of --smtp, and SEKELAS_SMTP_PASSWORD.")
    if not smtp:
        return None
    if not (sender := parse_sender(mail_from)):
        raise click.UsageError("--smtp needs --mail-from, such as courses@example.edu.")
    return Smtp(smtp, sender, password, oauth)


_SECONDS = click.FloatRange(0.1, 10_000_000)


@click.command(context_settings={"auto_envvar_prefix": "SEKELAS"})
@db_option
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=8080, show_default=True, help="0 takes any free port.")
@click.option("--url", default="", callback=_origin, metavar="URL", help="The public address, when behind a proxy.")
@click.option(
    "--every",
    type=_SECONDS,
    default=Schedule.every,
    callback=_duration,
    show_default=True,
    metavar="SECONDS",
    help="How often to match while changes keep coming.",
)
@click.option(
    "--seconds",
    type=_SECONDS,
    default=Schedule.seconds,
    callback=_duration,
    show_default=True,
    metavar="S",
    help="Cap on the solving of one run.",
)
@click.option("--smtp", default="", callback=_server, metavar="URL", help="The mail server, as smtp://USER@HOST:PORT.")
@click.option(
    "--smtp-oauth", default="", callback=_token_service, metavar="URL", help="Where Microsoft 365 gives tokens."
)
@click.option("--mail-from", default="", metavar="ADDRESS", help="The sender of mail.")
@click.option("--log", type=click.Choice(["error", "info", "debug"]), default="info", help="debug adds each request.")
@click.option("--demo", is_flag=True, help="Serve a synthetic programme from a temporary database.")
def serve(
    path: Path,
    host: str,
    port: int,
    url: str,
    every: float,
    seconds: float,
    smtp: str,
    smtp_oauth: str,
    mail_from: str,
    log: str,
    demo: bool,
) -> None:
    """Take offers and requests on the web, and publish rosters."""
    if demo and click.get_current_context().get_parameter_source("path") == ParameterSource.COMMANDLINE:
        raise click.UsageError("--demo uses a temporary database, so it cannot be given --db.")
    mail = None if demo else _mail(smtp, mail_from, smtp_oauth)
    logs.start("error" if demo and log == "info" else log)
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(host, port))
        name = "127.0.0.1" if host in ("", "0.0.0.0") else f"[{host}]" if ":" in host else host
        address = url or f"http://{name}:{listener.getsockname()[1]}"
        if demo:
            folder = tempfile.TemporaryDirectory(prefix="sekelas-demo-", ignore_cleanup_errors=True)
            path = Path(stack.enter_context(folder)) / "demo.db"
        with opened(path) as db:
            stack.enter_context(sole_server(path))
            term.remember_serving(db, address, bool(mail))
            links = demo_programme.fill(db, time.time()) if demo else {}
        lines = [f"Sekelas is serving at {address} (Ctrl+C stops it)."]
        if demo:
            lines += ["The programme is synthetic, and is discarded when you stop. Enter as:"]
            lines += [f"  {role:<12} {address}/enter/{token}" for role, token in links.items()]
            lines += ["The university link is for the coordinator of one university, who sees only its people."]
            lines += ["Rosters appear in a few seconds, or within a minute if the solver has yet to be compiled."]
        else:
            lines += [f"For a coordinator's sign-in link: sekelas invite EMAIL --db {terminal.quoted(str(path))}"]
        with suppress(KeyboardInterrupt):
            asyncio.run(_serve(path, listener, url, Schedule(every=every, seconds=seconds), mail, "\n".join(lines)))


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        said = str(error.strerror).partition(" (while")[0].rstrip(".")  # os.strerror lacks Windows' socket errors
        cause = said if error.errno and error.errno > 0 else "no such address"
        problem = Problem(f"Cannot listen on {host}:{port}: {cause}.", fix="Choose another --port or --host.")
        raise Invalid([problem]) from error


def _tune_interpreter() -> None:
    """The writer yields at every statement, and must not then wait 5 ms for a page, or longer for the collector."""
    sys.setswitchinterval(0.001)
    gc.freeze()
    gc.set_threshold(10_000)


def _stop_request() -> asyncio.Event:
    """Set by SIGTERM, or on Windows by Ctrl+Break. Ctrl+C cancels the main task instead."""
    stop, loop = asyncio.Event(), asyncio.get_running_loop()
    try:
        loop.add_signal_handler(signal.SIGTERM, stop.set)
    except NotImplementedError:
        for number in {signal.SIGTERM, getattr(signal, "SIGBREAK", signal.SIGTERM)}:
            signal.signal(number, lambda *_signal: loop.is_closed() or loop.call_soon_threadsafe(stop.set))
    return stop


async def _serve(
    path: Path, listener: socket.socket, url: str, schedule: Schedule, smtp: Smtp | None, greeting: str
) -> None:
    from aiohttp import web  # `sekelas --help` loads this module, and should not wait for the web server

    from service.web.app import create_app

    stop = _stop_request()
    runner = web.AppRunner(
        create_app(path, schedule, url, smtp), access_log=None, shutdown_timeout=2
    )  # paths hold tokens
    await runner.setup()
    _tune_interpreter()
    try:
        await web.SockSite(runner, listener, backlog=1024).start()
        click.echo(greeting)
        await stop.wait()
    finally:
        await runner.cleanup()
