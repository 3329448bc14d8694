"""A warm re-run after 100 changes, as a share of the cold run: python -m benchmarks.rerun [CASE_OR_FOLDER]"""

import random
import sys
from dataclasses import replace

from benchmarks.cases import load
from matcher import Programme, match


def changed(programme: Programme, seed: int, count: int = 100) -> Programme:
    """A third of the changes are withdrawals, a third edits and a third new students."""
    rng, ids, students = random.Random(seed), sorted(programme.students), dict(programme.students)
    for n, key in enumerate(rng.sample(ids, count)):
        if n % 3 == 0:
            del students[key]
        else:
            target = key if n % 3 == 1 else f"new {key}"
            students[target] = replace(programme.students[rng.choice(ids)], id=target)
    return replace(programme, students=students)


def main() -> None:
    programme = load(sys.argv[1] if sys.argv[1:] else "joint-50k")
    for seed in range(3):
        cold = match(programme, seed=seed)
        warm = match(changed(programme, seed), seed=seed, previous=cold)
        print(
            f"cold {cold.seconds:.2f} s, warm {warm.seconds:.2f} s: {warm.seconds / cold.seconds:.3f} of it; "
            f"{warm.moved} moved, {warm.unserved - warm.bound} above the bound"
        )


if __name__ == "__main__":
    main()
