"""The joint-course paper's two experiments: more students, and more timeslots a person."""

from matcher import Programme, match
from matcher.synthetic import joint_programme
from service.studies.report import Experiment

FLOOR = "proven optimum"


def _compare(programme: Programme, seed: int) -> dict[str, float]:
    results = {method: match(programme, seed=seed, method=method) for method in ("ga", "abc", "csa-basic", "csa")}
    proof = results["csa"] if results["csa"].optimal else match(programme, seed=seed, method="exact")
    return {method: result.unserved for method, result in results.items()} | {FLOOR: proof.bound}


EXPERIMENTS = (
    Experiment(
        "students",
        "unserved requests",
        range(400, 601, 20),
        lambda students, seed: _compare(joint_programme(seed, students), seed),
        FLOOR,
    ),
    Experiment(
        "timeslots a person",
        "unserved requests",
        range(3, 7),
        lambda times, seed: _compare(joint_programme(seed, free=times, offered=times), seed),
        FLOOR,
    ),
)
