"""The `sekelas` command."""

from importlib import import_module
from typing import Any

import click

from service.cli.terminal import print_any_text
from service.programme.problems import Invalid

MOST_PROBLEMS = 200

# A command's module is imported only when it is asked for, so that `check` does not wait for the web server.
_COMMANDS = {
    "check": "solve:check",
    "match": "solve:match",
    "verify": "verify:verify",
    "staff": "staff:staff",
    "timetable": "timetable:timetable",
    "simulate": "simulate:simulate",
    "serve": "serve:serve",
    "import": "database:import_",
    "export": "database:export",
    "invite": "database:invite",
    "token": "database:token",
    "revoke": "database:revoke",
    "backup": "database:backup",
    "next-term": "database:start_next_term",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module, name = _COMMANDS[cmd_name].split(":")
        command: click.Command = getattr(import_module(f"service.cli.{module}"), name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        print_any_text()
        try:
            return super().invoke(ctx)
        except Invalid as error:
            spelled = import_module("service.cli.reading").spelled
            for problem in error.problems[:MOST_PROBLEMS]:
                click.echo(spelled(problem), err=True)
            count = len(error.problems)
            shown = f"; the first {MOST_PROBLEMS} are shown" if count > MOST_PROBLEMS else ""
            click.echo(f"{count:,} problem{'s' * (count > 1)} found{shown}. Nothing was written.", err=True)
            ctx.exit(2)


@click.group(cls=_Commands)
@click.version_option(package_name="sekelas")
def main() -> None:
    """Match students to the classes that lecturers offer, leaving the fewest requests unserved."""
