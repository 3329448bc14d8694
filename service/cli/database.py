"""The commands that work on a database: import, export, invite, token, revoke, backup and next-term."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import click
from sqlite_utils import Database

from matcher import Programme
from service.actions import access, homes, importing, next_term
from service.actions.errors import Refused
from service.cli.reading import answer_options, notify, tba_option
from service.programme.numbers import Homes
from service.programme.problems import Caution, Invalid, Problem
from service.programme.tables import CAMPUS
from service.sheets import write_programme
from service.sheets.answers import Answers
from service.sheets.programme import understood
from service.sheets.understanding import Understanding
from service.store import events, expiry, records, remits, settings, universities
from service.store.connection import back_up, opened
from service.store.events import Stamp
from service.wording.harm import harm_in_words

DEFAULT_DATABASE = Path("sekelas.db")

db_option = click.option(
    "--db",
    "path",
    type=click.Path(dir_okay=False, path_type=Path),
    default=DEFAULT_DATABASE,
    envvar="SEKELAS_DB",
    show_default=True,
    help="The programme's database.",
)


_university_option = click.option("--university", metavar="NAME", help="Act for this university alone.")


@contextmanager
def _database(path: Path, must_exist: bool = False) -> Iterator[Database]:
    if must_exist and not path.exists():
        raise Invalid([Problem("There is no such database.", fix="Check --db.", file=str(path))])
    try:
        with opened(path) as db:
            with suppress(sqlite3.OperationalError):  # a full disk must not stop a backup to another
                while expiry.is_due(db, now := time.time()):
                    expiry.drop_some(db, now)
            yield db
    except (Refused, sqlite3.DatabaseError) as error:
        raise Invalid([Problem(str(error), file=str(path))]) from error


def _stamp() -> Stamp:
    return Stamp("command", time.time())


@click.command("import")
@click.argument("programme", type=click.Path(path_type=Path))
@db_option
@click.option("--merge", is_flag=True, help="Leave alone what the files do not say, as an upload does.")
@answer_options
@tba_option
def import_(programme: Path, path: Path, merge: bool, answers: Answers, tba: bool) -> None:
    """Add a programme's files to a database, all or nothing. A row replaces the stored one with its id."""
    # Bad files must leave no new database.
    alone = None if path.exists() else understood(programme, notify=notify, answers=answers, homes=Homes())

    def reading(base: Programme) -> Understanding:
        found = alone or understood(programme, base, notify=notify, answers=answers, merge=merge, homes=homes.of(db))
        for table in (table for table in CAMPUS if getattr(found.programme, table)):
            notify(Caution("This table is left out. Campus timetables have their own page.", file=table))
        return found

    with _database(path) as db:
        done = importing.import_(db, reading, _stamp(), tba)
    if changed := ", ".join(f"{count:,} {table}" for table, count in done.counts.items()):
        click.echo(f"Added or changed in {path}: {changed}.")
    elif not (done.vouched or done.announced):
        click.echo(f"{path} already holds all of this.")
    if cleared := done.cleared:
        listed = ", ".join(f"{column} of {count:,} {table}" for (table, column), count in cleared.items())
        click.echo(f"Cleared: {listed}." + " --merge leaves alone what the files do not say." * (not merge))
    if done.harm:
        costs = "; ".join(harm_in_words(done.harm.counts))
        click.echo(f"Warning: {costs}. The overview shows it, and History can undo it.", err=True)
    if done.vouched:
        click.echo(f"Unproven addresses that now count as given: {done.vouched:,}")
    if done.lockout.people:
        click.echo(f"People whose private links and sessions have ended: {len(done.lockout.people):,}")
    for caution in done.lockout.cautions:
        notify(caution)
    if tba:
        click.echo(f"Classes that now run with the lecturer to be announced: {done.announced:,}")


@click.command()
@db_option
@click.option("--out", type=click.Path(path_type=Path), required=True, metavar="DIR", help="Folder for the files.")
def export(path: Path, out: Path) -> None:
    """Write a database's programme as CSV files."""
    with _database(path, must_exist=True) as db:
        write_programme(records.snapshot(db, events.latest(db)), out)
        waiting = len(records.Rows(db, records.WAITING))
    click.echo(f"The programme is in {out}")
    if waiting:
        click.echo(f"Offers left out because they wait for approval: {waiting:,}")


@click.command()
@click.argument("email")
@db_option
@_university_option
@click.option("--programme", is_flag=True, help="Make a university's coordinator the whole programme's.")
def invite(email: str, path: Path, university: str | None, programme: bool) -> None:
    """Print a coordinator's sign-in link, good for seven days."""
    coordinator = access.coordinator_for(email)  # a mistyped address must not leave a new database behind
    if programme and university is not None:
        raise click.UsageError("Give --university or --programme, not both.")
    with _database(path, must_exist=university is not None) as db:
        remit = "" if programme else _named(db, university)
        click.echo(f"{settings.load(db).url}/enter/{access.invite(db, email, _stamp(), remit)}")
        if remit is None and (kept := remits.of(db, coordinator)):
            click.echo(f"They still act for {kept} alone. --programme gives them the whole programme.", err=True)


@click.command()
@db_option
@_university_option
def token(path: Path, university: str | None) -> None:
    """Print a new API token."""
    with _database(path, must_exist=university is not None) as db:
        click.echo(access.issue_api_token(db, _stamp(), _named(db, university) or ""))


def _named(db: Database, text: str | None) -> str | None:
    if text is None:
        return None
    if found := universities.find(db, text):
        return found.name
    known = "; ".join(one.name for one in universities.all_of(db))
    fix = f"Those known are: {known}." if known else "Import files that name it, or add it under Settings."
    raise Invalid([Problem(f"There is no university “{text}”.", fix=fix)])


@click.command()
@click.argument("who")
@db_option
def revoke(who: str, path: Path) -> None:
    """End access: WHO is a coordinator's address, an API token, or api for every API token."""
    with _database(path, must_exist=True) as db:
        ended = access.revoke(db, who, _stamp())
    if not ended:
        raise Invalid([Problem("No coordinator or API token matches that.", fix="Check the spelling, and --db.")])
    click.echo(f"Ended: {', '.join(map(str, ended))}")


@click.command()
@db_option
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), required=True, help="The file for the copy.")
def backup(path: Path, out: Path) -> None:
    """Copy a database, even while it is being served."""
    if (
        str(out.resolve()) in (f"{path.resolve()}{ending}" for ending in ("", "-wal", "-shm"))
        or Path(f"{out}-wal").exists()
    ):
        raise Invalid(
            [Problem("This is part of a database that is in use.", fix="Give --out another file.", file=str(out))]
        )
    with _database(path, must_exist=True) as db:
        try:
            back_up(db, out)
        except OSError as error:
            raise Invalid([Problem(f"Cannot write here: {error.strerror}.", file=str(out))]) from error
    click.echo(f"The copy is {out}")


@click.command("next-term")
@click.argument("name")
@db_option
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), required=True, help="The new database.")
def start_next_term(name: str, path: Path, out: Path) -> None:
    """Start a new term's database from this one, without its requests, offers, classes or seats."""
    with _database(path, must_exist=True) as db, db.atomic():
        made = next_term.start(db, out, name, _stamp())
    counts = ", ".join(f"{len(rows):,} {table}" for table, rows in vars(made).items() if rows)
    click.echo(f"{out} holds {counts or 'only the settings'}. Serve it, and set its deadline and dates of teaching.")
