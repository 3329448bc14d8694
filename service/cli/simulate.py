"""`sekelas simulate`."""

from pathlib import Path
from statistics import fmean

import click
from rich.console import Console
from rich.progress import Progress
from rich.table import Table

from service.cli.options import out_option
from service.sheets.writing.output import write_folder
from service.studies import exchange, preferences, requests, teams
from service.studies.report import plot, table

STUDIES = {
    "requests": requests.EXPERIMENTS,
    "exchange": exchange.EXPERIMENTS,
    "preferences": preferences.EXPERIMENTS,
    "teams": teams.EXPERIMENTS,
}


@click.command()
@click.argument("study", type=click.Choice(list(STUDIES)))
@out_option
@click.option("--seeds", type=click.IntRange(1, 1000), default=5, metavar="N", help="Programmes drawn for each point.")
def simulate(study: str, out: Path, seeds: int) -> None:
    """Repeat a paper's experiments, as a table and a plot."""
    errors = Console(stderr=True)
    with Progress(console=errors, transient=True, disable=not errors.is_terminal) as bar:
        task = bar.add_task("Simulating", total=seeds * sum(len(e.values) for e in STUDIES[study]))
        results = [(experiment, experiment.run(seeds, lambda: bar.advance(task))) for experiment in STUDIES[study]]
    write_folder(out, {f"{study}.csv": table(results), f"{study}.png": plot(results)})
    for experiment, figures in results:
        shown = Table(experiment.varies, *figures, title=f"Mean {experiment.measures}")
        for value in experiment.values:
            shown.add_row(str(value), *(f"{fmean(by_value[value]):.2f}" for by_value in figures.values()))
        Console().print(shown)
    click.echo(f"{study}.csv and {study}.png are in {out}")
