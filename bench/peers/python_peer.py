"""Times the Python package and LALSimulation in turns. It reads one JSON request, and prints one JSON answer."""

import itertools
import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from types import ModuleType
from typing import Any

import lalsimulation as sim
import numpy as np
from lal import MRSUN_SI, MSUN_SI

import hartle
import hartle.lalsimulation as ours

#: G/c⁴ times 1 MeV/fm³
PER_SQUARE_METRE = 1.32383331e-12
THREE = ["mass", "radius", "lambda"]
#: Seconds
TURN = 0.05
#: Of a binary, in solar masses.
MASSES = (1.46, 1.27)
#: Bilby's parameters of an adiabatic index in three pieces, and of a causal sound speed in three.
PIECES = {"piecewise": [3.0, 33.5, 2.8, 34.5, 2.5], "causal": [-0.8, 33.5, -0.9, 34.5, -1.1]}

Calls = dict[str, Callable[[], object]]


def best_of(rounds: int, calls: Calls) -> dict[str, float]:
    best = dict.fromkeys(calls, float("inf"))
    for _ in range(rounds):
        for name, call in calls.items():
            start, count = time.perf_counter(), 0
            while (seconds := time.perf_counter() - start) < TURN:
                call()
                count += 1
            best[name] = min(best[name], seconds / count)
    return best


def in_turn(call: Callable[[Any], object], arguments: Iterable[Any]) -> Callable[[], object]:
    """As in a sampler, no call is like the one before."""
    cycle = itertools.cycle(arguments)
    return lambda: call(next(cycle))


def around(parameters: list[float]) -> list[list[float]]:
    """Draws that differ by a few percent in the radius."""
    widths = np.minimum(0.03 * np.abs(parameters), 0.05)
    draws = parameters + widths * np.random.default_rng(1).uniform(-1, 1, (50, len(parameters)))
    return list(draws.tolist())


def spectral(gammas: list[float]) -> str:
    return f"spectral:gammas={'/'.join(map(str, gammas))}"


def tides(module: ModuleType, family: Any, masses: Iterable[float]) -> list[float]:
    def of(mass: float) -> float:
        compactness = mass * MRSUN_SI / module.SimNeutronStarRadius(mass * MSUN_SI, family)
        return float(2 / 3 * module.SimNeutronStarLoveNumberK2(mass * MSUN_SI, family) / compactness**5)

    return list(map(of, masses))


def lal_family(module: ModuleType, gammas: list[float]) -> object:
    family = module.CreateSimNeutronStarFamily(module.SimNeutronStarEOS4ParameterSpectralDecomposition(*gammas))
    return tides(module, family, [1.4]), module.SimNeutronStarMaximumMass(family)


def our_family(gammas: list[float], masses: Any) -> object:
    family = hartle.family(spectral(gammas), quiet=True)
    return family.radius(masses), family.lambda_(masses), family.maximum_mass


def as_bilby(module: ModuleType, kind: str, parameters: list[float]) -> object:
    """The calls of bilby.gw.conversion for one sample that passes its checks."""
    if kind == "spectral":
        checks = [module.SimNeutronStarEOS4ParamSDGammaCheck(*parameters)]
        eos = module.SimNeutronStarEOS4ParameterSpectralDecomposition(*parameters)
        checks.append(module.SimNeutronStarEOS4ParamSDViableFamilyCheck(*parameters))
    else:
        is_causal = kind == "causal"
        eos = getattr(module, f"SimNeutronStarEOS3Piece{'CausalAnalytic' if is_causal else 'DynamicPolytrope'}")(
            *parameters
        )
        checks = [module.SimNeutronStarEOS3PDViableFamilyCheck(*parameters, int(is_causal))]
    family = module.CreateSimNeutronStarFamily(eos)
    speed = module.SimNeutronStarEOSSpeedOfSoundGeometerized(module.SimNeutronStarEOSMaxPseudoEnthalpy(eos), eos)
    limits = module.SimNeutronStarFamMinimumMass(family), module.SimNeutronStarMaximumMass(family)
    return checks, speed, limits, tides(module, family, MASSES)


def drop_in_calls(module: ModuleType, gammas: list[float]) -> Calls:
    eos = module.SimNeutronStarEOS4ParameterSpectralDecomposition(*gammas)
    family = module.CreateSimNeutronStarFamily(eos)

    def look_ups(name: str, low: float, high: float, of: Any) -> Callable[[], object]:
        function, values = getattr(module, name), np.geomspace(low, high, 1000).tolist()
        return lambda: [function(value, of) for value in values]

    def sample(kind: str, parameters: list[float]) -> Callable[[], object]:
        return in_turn(lambda each: as_bilby(module, kind, each), around(parameters))

    return {
        "family": in_turn(lambda each: lal_family(module, each), around(gammas)),
        **{kind: sample(kind, parameters) for kind, parameters in {"spectral": gammas, **PIECES}.items()},
        "named": lambda: tides(module, module.CreateSimNeutronStarFamily(module.SimNeutronStarEOSByName("SLY")), [1.4]),
        "pressures": look_ups("SimNeutronStarEOSPressureOfPseudoEnthalpy", 1e-3, 1, eos),
        "densities": look_ups("SimNeutronStarEOSEnergyDensityOfPressure", 1e28, 1e35, eos),
        "radii": look_ups("SimNeutronStarRadius", MSUN_SI, 2 * MSUN_SI, family),
    }


def drop_in(gammas: list[float]) -> dict[str, float]:
    modules = {"lal": sim, "ours": ours}
    calls = {
        f"{name} {key}": call for name, each in modules.items() for key, call in drop_in_calls(each, gammas).items()
    }
    calls["one mass"] = in_turn(lambda each: our_family(each, 1.4), around(gammas))
    masses = np.linspace(1, 2, 100)
    calls["many masses"] = in_turn(lambda each: our_family(each, masses), around(gammas))
    return best_of(25, calls)


def doors(path: str, gammas: list[float]) -> dict[str, float]:
    p, e = np.loadtxt(path).T / PER_SQUARE_METRE
    many = np.array(around(gammas) * 2)
    likelihood = hartle.likelihood("J0740", model="piecewise")
    rows = likelihood.draw(100)
    best = best_of(
        25,
        {
            "lalTable": lambda: sim.CreateSimNeutronStarFamily(sim.SimNeutronStarEOSFromFile(path)),
            "stars": lambda: hartle.stars(energy_density=e, pressure=p, count=100, observables=THREE).radius,
            "everything": lambda: hartle.stars(energy_density=e, pressure=p).radius,
            "families": lambda: hartle.families(energy_density=e, pressure=p).radius,
            "lalModel": lambda: lal_family(sim, gammas),
            "model": lambda: hartle.stars(spectral(gammas), count=100, observables=THREE).radius,
            "large": lambda: hartle.stars(spectral(gammas), count=100_000, observables=THREE).radius,
            "batch": lambda: hartle.families("spectral:gammas=0..1/0..1/0..1/0..1", many).radius,
            "row": in_turn(likelihood, rows),
            "rows": lambda: likelihood(rows),
        },
    )
    return {**best, "batch": best["batch"] / len(many), "rows": best["rows"] / len(rows)}


def starts() -> dict[str, float]:
    scripts = {
        "numpy": "import numpy",
        "import": "import hartle",
        "first": "import hartle; hartle.family().radius(1.4)",
    }

    def run(script: str) -> Callable[[], object]:
        return lambda: subprocess.run([sys.executable, "-c", script], check=True)

    return best_of(5, {name: run(script) for name, script in scripts.items()})


if __name__ == "__main__":
    request = json.loads(sys.argv[1])
    parts: dict[str, Callable[..., dict[str, float]]] = {"dropIn": drop_in, "doors": doors, "starts": starts}
    print(json.dumps(parts[request.pop("part")](**request)))
