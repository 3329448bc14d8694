"""Campus timetables: python -m benchmarks.campus [FOLDER_OR_FET ...] [--seconds S]

With no paths it runs the synthetic tight week.
"""

import argparse
from pathlib import Path

from matcher import Programme, timetable
from matcher.campus.verify import verify_timetable
from matcher.search.budget import CLOCK, Progress
from matcher.synthetic import tight_campus
from service.campus.reading import read_campus
from service.sheets.programme import files_at


def measure(name: str, programme: Programme, seconds: float) -> bool:
    started, placed = CLOCK.now(), []

    def listen(progress: Progress) -> None:
        if progress.best == 0:
            placed.append(CLOCK.now() - started)

    found = timetable(programme, seconds=seconds, progress=listen)
    assert not verify_timetable(programme, found)
    first = f"all placed after {placed[0]:.2f} s" if placed else f"{len(found.unplaced)} unplaced"
    print(f"{name}: {first}; variance {found.variance:.3f}, bound {found.bound:.3f}", flush=True)
    return not found.unplaced


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path)
    parser.add_argument("--seconds", type=float, default=20)
    args = parser.parse_args()
    whole = [measure(path.name, read_campus(files_at(path)).programme, args.seconds) for path in args.paths]
    whole = whole or [measure(f"tight week {seed}", tight_campus(seed), args.seconds) for seed in (1, 2, 3)]
    print(f"{sum(whole)} of {len(whole)} have every meeting placed")


if __name__ == "__main__":
    main()
