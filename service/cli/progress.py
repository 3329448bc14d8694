"""Shows how far a search is: a bar on a terminal, and elsewhere only the notice that it is compiling."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar

from matcher.search.budget import Listener, Progress

_STAGES = {
    "load": "Loading the solver",
    "staff": "Staffing classes",
    "open": "Choosing classes",
    "bound": "Proving the bound",
    "search": "Searching",
    "refine": "Refining the later goals",
    "place": "Placing meetings",
    "even": "Evening out the days",
    "advice": "Working out advice",
}


@contextmanager
def progress_bar(noun: str = "unserved") -> Iterator[Listener]:
    console = Console(stderr=True)
    columns = TextColumn("{task.description:<26}"), BarColumn(), TextColumn("{task.fields[note]}"), TimeElapsedColumn()
    with Bar(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(_STAGES["load"], total=1, note="")

        def show(progress: Progress) -> None:
            if progress.stage == "compile":
                console.print("Compiling the solver. This happens once, and takes under half a minute.")
                return
            bar.update(task, description=_STAGES[progress.stage], completed=min(progress.done, 0.99))
            if progress.best is not None:
                floor = "" if progress.bound is None else f", at least {progress.bound:,}"
                bar.update(task, note=f"{progress.best:,} {noun}{floor}")

        yield show
