"""Seating under rules: python -m benchmarks.rules FOLDER ...

For each programme, when goal 1 is proven, beside the time for all goals.
"""

import sys
import time

from benchmarks.cases import load
from matcher import Programme, match
from matcher.search.budget import Progress

LIMIT = 60


def measure(programme: Programme) -> tuple[int, int, float, float]:
    proven, started = [], time.monotonic()

    def listen(progress: Progress) -> None:
        if progress.best is not None and progress.best == progress.bound:
            proven.append(time.monotonic() - started)

    result = match(programme, seconds=LIMIT, progress=listen)
    return result.unserved, result.bound, min(proven, default=result.seconds), result.seconds


def main() -> None:
    for n, case in enumerate(sys.argv[1:]):
        programme = load(case)
        if not n:
            match(programme, seconds=5)  # compiles
        unserved, bound, first, whole = measure(programme)
        print(
            f"{case}: {unserved} unserved, bound {bound}; goal 1 in {first:.2f} s; "
            f"all goals in {whole:.1f} s, {whole / first:.1f} times as long"
        )


if __name__ == "__main__":
    main()
