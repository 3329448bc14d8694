"""How time and memory grow, each case in its own process: python -m benchmarks.scale [CASE_OR_FOLDER ...]

Linux only, for its measure of memory.
"""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor

from benchmarks.cases import load
from matcher import match


def measure(case: str) -> tuple[int, float, float, int, int]:
    programme = load(case)
    result = match(programme, seconds=280)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return len(programme.students), result.seconds, megabytes, result.unserved, result.bound


def main() -> None:
    cases = sys.argv[1:] or ["joint-50k", "joint-500k"]
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as processes:
        rows = list(processes.map(measure, cases))
    for case, row in zip(cases, rows, strict=True):
        size, time, memory = (row[n] / rows[0][n] for n in range(3))
        print(
            f"{case}: {row[3]} unserved, bound {row[4]}, {row[1]:.1f} s, {row[2]:.0f} MB; "
            f"{size:.1f} times the students, {time:.1f} times the time, {memory:.1f} times the memory"
        )


if __name__ == "__main__":
    main()
