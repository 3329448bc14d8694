"""An experiment, run over several seeds, as a table and a plot."""

import io
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle
from statistics import fmean, pstdev

from service.sheets import csv_text

Figures = dict[str, dict[int, list[float]]]  # by series, then by the varied value: one figure a seed


@dataclass(frozen=True)
class Experiment:
    """`trial(value, seed)` gives one figure for each series. A series named as a floor is drawn dashed."""

    varies: str
    measures: str
    values: Sequence[int]
    trial: Callable[[int, int], Mapping[str, float]]
    floor: str = ""

    def run(self, seeds: int, step: Callable[[], None]) -> Figures:
        figures: Figures = defaultdict(lambda: defaultdict(list))
        for value in self.values:
            for seed in range(1, seeds + 1):
                for series, figure in self.trial(value, seed).items():
                    figures[series][value].append(figure)
                step()
        return figures


def table(results: Sequence[tuple[Experiment, Figures]]) -> str:
    rows = (
        (
            experiment.varies,
            value,
            experiment.measures,
            series,
            round(fmean(seen), 2),
            round(pstdev(seen), 2),
            len(seen),
        )
        for experiment, figures in results
        for series, by_value in figures.items()
        for value, seen in by_value.items()
    )
    return csv_text(("varies", "value", "measures", "series", "mean", "sd", "seeds"), rows)


def plot(results: Sequence[tuple[Experiment, Figures]]) -> bytes:
    """A PNG with one panel an experiment. Markers tell the series apart without colour."""
    from matplotlib.figure import Figure  # slow to load, and only needed here

    columns = min(3, len(results))
    rows = -(-len(results) // columns)
    figure = Figure(figsize=(5.2 * columns, 4.2 * rows), layout="constrained")
    for n, (experiment, figures) in enumerate(results, 1):
        axes = figure.add_subplot(rows, columns, n)
        for (series, by_value), marker in zip(figures.items(), cycle("os^vDx+")):
            means = [fmean(seen) for seen in by_value.values()]
            if series == experiment.floor:
                axes.plot(list(by_value), means, "k--", label=series)
            else:
                axes.plot(list(by_value), means, marker=marker, fillstyle="none", linewidth=1, label=series)
        axes.set(xlabel=experiment.varies, ylabel=experiment.measures, xticks=list(experiment.values))
        axes.grid(alpha=0.3)
        axes.legend(frameon=False)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=110)
    return image.getvalue()
