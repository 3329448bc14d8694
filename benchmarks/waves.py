"""Whether coming early wins seats: python -m benchmarks.waves [CASE_OR_FOLDER]

Students arrive in five waves, and each run starts from the last, as in the service while it is open.
"""

import sys
from collections import Counter
from dataclasses import replace

from benchmarks.cases import load
from matcher import Result, match

WAVES = 5


def courses_held(result: Result) -> set[tuple[str, str]]:
    return {seat[:2] for seat in result.seats}


def main() -> None:
    programme, result = load(sys.argv[1] if sys.argv[1:] else "joint-50k"), None
    waves = [list(programme.students.values())[n::WAVES] for n in range(WAVES)]
    for count in range(1, WAVES + 1):
        result = match(replace(programme, students={s.id: s for wave in waves[:count] for s in wave}), start=result)
    assert result
    held, cold = Counter(student for student, _course in courses_held(result)), match(programme)
    shares = [100 * sum(held[s.id] for s in wave) / sum(s.wants for s in wave) for wave in waves]
    late = match(replace(programme, students={**programme.students, "~": replace(waves[0][0], id="~")}), start=result)
    print(f"share of requests served, by wave: {', '.join(f'{share:.1f}%' for share in shares)}")
    print(f"widest gap: {max(shares) - min(shares):.2f} points")
    print(f"all goals: {cold.seconds:.1f} s cold; the last wave's run took {result.seconds / cold.seconds:.2f} of that")
    print(f"of {cold.served} courses, {len(courses_held(cold) - courses_held(result))} go to others than in a cold run")
    print(f"one more student costs others {len(courses_held(result) - courses_held(late))} courses")


if __name__ == "__main__":
    main()
