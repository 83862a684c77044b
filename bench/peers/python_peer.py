"""Times the Python package and LALSimulation in turns. It reads one JSON request, and prints one JSON answer."""

import json
import sys
import time
from collections.abc import Callable

import lalsimulation as sim
import numpy as np

import hartle

#: G/c⁴ times 1 MeV/fm³
PER_SQUARE_METRE = 1.32383331e-12
THREE = ["mass", "radius", "lambda"]
#: Seconds
TURN = 0.05


def best_of(rounds: int, calls: dict[str, Callable[[], object]]) -> dict[str, float]:
    best = dict.fromkeys(calls, float("inf"))
    for _ in range(rounds):
        for name, call in calls.items():
            start, count = time.perf_counter(), 0
            while (seconds := time.perf_counter() - start) < TURN:
                call()
                count += 1
            best[name] = min(best[name], seconds / count)
    return best


def measure(path: str, gammas: list[float]) -> dict[str, float]:
    p, e = np.loadtxt(path).T / PER_SQUARE_METRE
    model = f"spectral:gammas={'/'.join(map(str, gammas))}"
    many = np.tile(gammas, (100, 1))
    best = best_of(
        50,
        {
            "lalTable": lambda: sim.CreateSimNeutronStarFamily(sim.SimNeutronStarEOSFromFile(path)),
            "stars": lambda: hartle.stars(energy_density=e, pressure=p, count=100, observables=THREE).radius,
            "everything": lambda: hartle.stars(energy_density=e, pressure=p).radius,
            "families": lambda: hartle.families(energy_density=e, pressure=p).radius,
            "lalModel": lambda: sim.CreateSimNeutronStarFamily(
                sim.SimNeutronStarEOS4ParameterSpectralDecomposition(*gammas)
            ),
            "model": lambda: hartle.stars(model, count=100, observables=THREE).radius,
            "batch": lambda: hartle.families("spectral:gammas=0..1/0..1/0..1/0..1", many).radius,
        },
    )
    return {**best, "batch": best["batch"] / len(many)}


if __name__ == "__main__":
    print(json.dumps(measure(**json.loads(sys.argv[1]))))
