"""LALSimulation's neutron-star functions, with its names, arguments and SI units.

``import hartle.lalsimulation as lalsim`` replaces ``import lalsimulation as lalsim``. Any other name is taken from the
real module, if that is installed.
"""

import functools
import importlib.util
import math
import os
import weakref
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _lal_tables
from ._bridge import Message, Numbers
from ._errors import InputError, warn
from ._held import Held, stamp
from ._pieces import Pieces
from ._stretches import K2, PRESSURE, RADIUS, Stretches
from ._values import Text, matter_request, numbers_of

_C = 299792458.0
_G = 6.6743e-11
_SOLAR_MASS = 1.9884098706980507e30
#: Pascals in a MeV/fm3, and in an inverse square metre with G = c = 1.
_NUCLEAR = 1.602176634e32
_GEOMETRIC = _C**4 / _G
#: A MeV/fm3 in inverse square metres.
_NUCLEAR_GEOMETRIC = _NUCLEAR / _GEOMETRIC

#: Pa. LALSimulation's polytropes end at ten times its nuclear density, and its other models are tables in ln p.
_POLYTROPE_END = 2.8e18 * _C**2
_CRUST_END = 4.43784199e-13 * _GEOMETRIC
_LOG_RANGE = 12.3081
_SPECTRAL_END = _CRUST_END * math.exp(0.998 * _LOG_RANGE)
_DYNAMIC_END = _CRUST_END * math.exp(0.99 * _LOG_RANGE)
#: Pa. Its families begin with this central pressure.
_LIGHTEST = math.exp(75.5)
#: Its check of a spectral model looks at 500 values of x = ln(p/p0). These are their first four powers.
_POWERS = np.vander(np.linspace(0, _LOG_RANGE, 500, endpoint=False), 4, increasing=True)

#: A mass that went through solar masses and back may lie this part outside a branch.
_ROUNDING = 1e-12

_SUCCESS, _FAILURE = 0, -1


class LALError(InputError, RuntimeError):
    """A call that LALSimulation would refuse with a RuntimeError."""


def _call(held: Held, method: str, given: Message, arrays: Sequence[Numbers] = ()) -> tuple[Message, Numbers]:
    try:
        return held.call(method, given, arrays)
    except InputError as error:
        raise LALError(str(error)) from None


#: The calls that the last matter got. A sampler makes the same for the next, so Node answers them as it makes that.
_expected: Message = {}


class SimNeutronStarEOS:
    #: It is from a file of the user's, which is often a temporary one.
    _may_vanish = False

    def __init__(self, eos: Text, name: str, end: float = math.inf, quiet: bool = False) -> None:
        ahead = {**_expected, "end": {"pressure": end / _NUCLEAR} if end < math.inf else {}}
        _expected.clear()
        try:
            self._held = Held("matter", *matter_request({"eos": eos}, (None, None, None)), ahead)
        except InputError as error:
            raise LALError(str(error)) from None
        self._name = name
        self._maximum_pressure = min(end, _NUCLEAR * float(self._held.description["maximumPressure"]))
        enthalpy, speed_squared = _call(self._held, "end", ahead["end"])[1].tolist()
        self._maximum_enthalpy: float = enthalpy
        self._last_sound_speed: float = speed_squared**0.5
        self._pieces: dict[tuple[str, str], Pieces] = {}
        warn(() if quiet else self._held.description["warnings"], depth=2)

    def _call_usual(self, method: str, given: Message) -> tuple[Message, Numbers]:
        _expected[method] = given
        return _call(self._held, method, given)

    def _evaluate(self, quantity: str, variable: str, values: ArrayLike, unit: float = 1.0) -> Any:
        """In Hartle's units, of which that of the variable is ``unit``. Below the surface every quantity is 0."""
        if isinstance(values, float):
            if (pieces := self._pieces.get((quantity, variable))) is None:
                pieces = self._pieces[quantity, variable] = Pieces(self._held, quantity, variable)
            if (value := pieces.at(float(values) / unit)) is not None:
                return value
        given = numbers_of(variable, values, None)
        given /= unit
        found = _call(self._held, "matter", {"quantity": quantity, "variable": variable}, [given])[1]
        found = found.reshape(given.shape)
        if (outside := np.isnan(found)).any():
            surface = self._held.description["surface"]
            lowest = 0 if variable == "enthalpy" else surface.get(variable, surface["energyDensity"])
            if not (given[outside] <= lowest).all():
                raise LALError(f"a value lies above the end of {self._held.description['title']}.")
            found[outside] = 0
        return found if found.ndim else float(found)


class SimNeutronStarFamily:
    def __init__(self, eos: SimNeutronStarEOS) -> None:
        found, numbers = eos._call_usual("stretchEnds", {"from": _LIGHTEST / _NUCLEAR})
        self._branches: list[Stretches] = []
        rest = numbers.tolist()
        for count in found["counts"]:
            self._branches.append(Stretches(eos._held, rest[:count], rest[count : 2 * count], found["step"]))
            del rest[: 2 * count]
            if eos._may_vanish:
                self._branches[-1].complete()
        self._minimum_mass = _SOLAR_MASS * self._branches[0].lightest
        self._maximum_mass = _SOLAR_MASS * max(branch.heaviest for branch in self._branches)

    def _interpolate(self, row: int, mass: ArrayLike) -> Any:
        """Along the least dense branch that has each mass."""
        if isinstance(mass, float):
            for branch in self._branches:
                if branch.lightest * (1 - _ROUNDING) <= mass / _SOLAR_MASS <= branch.heaviest * (1 + _ROUNDING):
                    return branch.at(row, mass / _SOLAR_MASS)
        given = numbers_of("the mass", mass, None)
        given /= _SOLAR_MASS
        found = np.full(given.shape, np.nan)
        for branch in reversed(self._branches):
            inside = (given >= branch.lightest * (1 - _ROUNDING)) & (given <= branch.heaviest * (1 + _ROUNDING))
            if inside.any():
                found[inside] = branch.at_each(row, given[inside])
        if np.isnan(found).any():
            raise LALError(
                f"no star has a mass of {_SOLAR_MASS * given[np.isnan(found)][0]:.6g} kg. "
                f"The family has {self._minimum_mass:.6g} to {self._maximum_mass:.6g} kg."
            )
        return found if found.ndim else float(found)


#: Bilby makes a model, and then has the same parameters checked.
_models: weakref.WeakValueDictionary[tuple[object, ...], SimNeutronStarEOS] = weakref.WeakValueDictionary()


def _listed(values: Iterable[float]) -> str:
    return "/".join([repr(float(each)) for each in values])


def _inverse(values: Any) -> Any:
    """NumPy takes 1/0 for infinity, but is slow on one number."""
    return 1 / values if isinstance(values, float) and values > 0 else np.divide(1, values)


@functools.lru_cache(maxsize=128)
def _installed_table(path: str, name: str, version: str) -> SimNeutronStarEOS:
    """Matter never changes, so each version of a table is read once."""
    return SimNeutronStarEOS(path, name, quiet=True)


def SimNeutronStarEOSByName(name: str) -> SimNeutronStarEOS:
    if (found := _lal_tables.find(name.upper())) is None:
        raise LALError(_lal_tables.lacking(name))
    path = str(found.absolute())
    eos = _installed_table(path, name.upper(), stamp(path))
    warn(eos._held.description["warnings"])
    return eos


def SimNeutronStarEOSFromFile(fname: Text) -> SimNeutronStarEOS:
    eos = SimNeutronStarEOS(_lal_tables.resolve(fname), os.fspath(fname))
    eos._may_vanish = True
    return eos


def SimNeutronStarEOSPolytrope(
    Gamma: float, reference_pressure_si: float, reference_density_si: float
) -> SimNeutronStarEOS:
    if not (reference_pressure_si > 0 and reference_density_si > 0):
        raise LALError("the reference pressure and density must be positive.")
    # The pressure that is 1 with G = c = M_sun = 1.
    unit = _GEOMETRIC * (_C**2 / (_G * _SOLAR_MASS)) ** 2
    K = (reference_pressure_si / unit) / (reference_density_si * _C**2 / unit) ** Gamma
    name = f"Gamma={Gamma:g} Polytrope (p={reference_pressure_si:g} Pa @ rho={reference_density_si:g} kg/m^3)"
    return SimNeutronStarEOS(f"polytrope:K={float(K)!r},gamma={float(Gamma)!r}", name, _POLYTROPE_END)


def SimNeutronStarEOS4ParameterPiecewisePolytrope(
    logp1_si: float, gamma1: float, gamma2: float, gamma3: float
) -> SimNeutronStarEOS:
    model = f"piecewise:logP1={float(logp1_si) + 1!r},gammas={_listed([gamma1, gamma2, gamma3])}"
    name = f"4-Piece Poly (p1=10^{logp1_si:.4g} Pa,G1={gamma1:.4g},G2={gamma2:.4g},G3={gamma3:.4g})"
    return SimNeutronStarEOS(model, name, _POLYTROPE_END)


def SimNeutronStarEOSSpectralDecomposition(gamma: ArrayLike, size: int) -> SimNeutronStarEOS:
    gammas = numbers_of("gamma", gamma)[:size].tolist()
    name = f"{size}-Param Spec Decomp ({', '.join(f'g{k}={each:.4g}' for k, each in enumerate(gammas))})"
    model = f"spectral:gammas={_listed(gammas)},whole=true"
    eos = _models[("spectral", *gammas)] = SimNeutronStarEOS(model, name, _SPECTRAL_END)
    return eos


def SimNeutronStarEOS4ParameterSpectralDecomposition(
    SDgamma0: float, SDgamma1: float, SDgamma2: float, SDgamma3: float
) -> SimNeutronStarEOS:
    return SimNeutronStarEOSSpectralDecomposition([SDgamma0, SDgamma1, SDgamma2, SDgamma3], 4)


def SimNeutronStarEOSDynamicAnalytic(parameters: ArrayLike, nsec: int, causal: int) -> SimNeutronStarEOS:
    """The parameters are an exponent for each piece, with log10 of a pressure in Pa between each two."""
    values = numbers_of("parameters", parameters)[: 2 * nsec - 1].tolist()
    model = f"{'causal-pieces:exponents' if causal else 'dynamic-polytrope:gammas'}={_listed(values[::2])}"
    if nsec > 1:
        model += f",logPressures={_listed(each + 1 for each in values[1::2])}"
    eos = _models[(bool(causal), *values)] = SimNeutronStarEOS(model, model, _DYNAMIC_END)
    return eos


def SimNeutronStarEOS3PieceDynamicPolytrope(
    g0: float, log10p1_si: float, g1: float, log10p2_si: float, g2: float
) -> SimNeutronStarEOS:
    return SimNeutronStarEOSDynamicAnalytic([g0, log10p1_si, g1, log10p2_si, g2], 3, 0)


def SimNeutronStarEOS3PieceCausalAnalytic(
    v1: float, log10p1_si: float, v2: float, log10p2_si: float, v3: float
) -> SimNeutronStarEOS:
    return SimNeutronStarEOSDynamicAnalytic([v1, log10p1_si, v2, log10p2_si, v3], 3, 1)


def SimNeutronStarEOS4ParamSDGammaCheck(g0: float, g1: float, g2: float, g3: float) -> int:
    """0 if the adiabatic index stays between 0.6 and 4.5, and otherwise -1."""
    logarithms = _POWERS.dot((g0, g1, g2, g3))
    return _SUCCESS if math.log(0.6) <= logarithms.min() and logarithms.max() <= math.log(4.5) else _FAILURE


def _check_viable(key: tuple[object, ...], make: Callable[[], SimNeutronStarEOS], end: float) -> int:
    """Whether the mass rises over the first four of the hundred stars that LALSimulation would solve."""
    pressures = {"from": _LIGHTEST / _NUCLEAR, "ratio": (end / _LIGHTEST) ** (1 / 100), "count": 4}
    try:
        eos = _models.get(key) or make()
        masses = eos._call_usual("masses", pressures)[1].tolist()
    except LALError:
        return _FAILURE
    return _SUCCESS if masses[0] < masses[1] < masses[2] < masses[3] else _FAILURE


def SimNeutronStarEOS4ParamSDViableFamilyCheck(g0: float, g1: float, g2: float, g3: float) -> int:
    gammas = [g0, g1, g2, g3]
    return _check_viable(
        ("spectral", *gammas), lambda: SimNeutronStarEOSSpectralDecomposition(gammas, 4), _SPECTRAL_END
    )


def SimNeutronStarEOS3PDViableFamilyCheck(
    p0: float, log10p1_si: float, p1: float, log10p2_si: float, p2: float, causal: int
) -> int:
    values = [p0, log10p1_si, p1, log10p2_si, p2]
    return _check_viable(
        (bool(causal), *values), lambda: SimNeutronStarEOSDynamicAnalytic(values, 3, causal), _DYNAMIC_END
    )


def SimNeutronStarEOSName(eos: SimNeutronStarEOS) -> str:
    return eos._name


def SimNeutronStarEOSMaxPressure(eos: SimNeutronStarEOS) -> float:
    return eos._maximum_pressure


def SimNeutronStarEOSMaxPressureGeometerized(eos: SimNeutronStarEOS) -> float:
    return eos._maximum_pressure / _GEOMETRIC


def SimNeutronStarEOSMaxPseudoEnthalpy(eos: SimNeutronStarEOS) -> float:
    return eos._maximum_enthalpy


def SimNeutronStarEOSMinAcausalPseudoEnthalpy(eos: SimNeutronStarEOS) -> float:
    return min(float(eos._held.description["causalEnthalpy"]), SimNeutronStarEOSMaxPseudoEnthalpy(eos))


def SimNeutronStarEOSEnergyDensityOfPressure(p: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return _NUCLEAR * eos._evaluate("energyDensity", "pressure", p, _NUCLEAR)


def SimNeutronStarEOSPseudoEnthalpyOfPressure(p: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return eos._evaluate("enthalpy", "pressure", p, _NUCLEAR)


def SimNeutronStarEOSEnergyDensityDerivOfPressure(p: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return _inverse(eos._evaluate("soundSpeedSquared", "pressure", p, _NUCLEAR))


def SimNeutronStarEOSPressureOfPseudoEnthalpy(h: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return _NUCLEAR * eos._evaluate("pressure", "enthalpy", h)


def SimNeutronStarEOSEnergyDensityOfPseudoEnthalpy(h: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return _NUCLEAR * eos._evaluate("energyDensity", "enthalpy", h)


def SimNeutronStarEOSRestMassDensityOfPseudoEnthalpy(h: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return _NUCLEAR / _C**2 * eos._evaluate("restMassDensity", "enthalpy", h)


def SimNeutronStarEOSSpeedOfSound(h: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return _C * SimNeutronStarEOSSpeedOfSoundGeometerized(h, eos)


def SimNeutronStarEOSPressureOfEnergyDensity(e: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return _NUCLEAR * eos._evaluate("pressure", "energyDensity", e, _NUCLEAR)


def SimNeutronStarEOSPressureOfRestMassDensity(rho: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return _NUCLEAR * eos._evaluate("pressure", "restMassDensity", rho, _NUCLEAR / _C**2)


def SimNeutronStarEOSEnergyDensityOfPressureGeometerized(p: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return _NUCLEAR_GEOMETRIC * eos._evaluate("energyDensity", "pressure", p, _NUCLEAR_GEOMETRIC)


def SimNeutronStarEOSPseudoEnthalpyOfPressureGeometerized(p: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return eos._evaluate("enthalpy", "pressure", p, _NUCLEAR_GEOMETRIC)


def SimNeutronStarEOSEnergyDensityDerivOfPressureGeometerized(p: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return _inverse(eos._evaluate("soundSpeedSquared", "pressure", p, _NUCLEAR_GEOMETRIC))


def SimNeutronStarEOSPressureOfPseudoEnthalpyGeometerized(h: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return SimNeutronStarEOSPressureOfPseudoEnthalpy(h, eos) / _GEOMETRIC


def SimNeutronStarEOSEnergyDensityOfPseudoEnthalpyGeometerized(h: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return SimNeutronStarEOSEnergyDensityOfPseudoEnthalpy(h, eos) / _GEOMETRIC


def SimNeutronStarEOSRestMassDensityOfPseudoEnthalpyGeometerized(h: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    return SimNeutronStarEOSRestMassDensityOfPseudoEnthalpy(h, eos) * _C**2 / _GEOMETRIC


def SimNeutronStarEOSSpeedOfSoundGeometerized(h: ArrayLike, eos: SimNeutronStarEOS) -> Any:
    if isinstance(h, float) and h == eos._maximum_enthalpy:
        return eos._last_sound_speed
    return eos._evaluate("soundSpeedSquared", "enthalpy", h) ** 0.5


def CreateSimNeutronStarFamily(eos: SimNeutronStarEOS) -> SimNeutronStarFamily:
    return SimNeutronStarFamily(eos)


def SimNeutronStarFamMinimumMass(fam: SimNeutronStarFamily) -> float:
    return fam._minimum_mass


def SimNeutronStarMaximumMass(fam: SimNeutronStarFamily) -> float:
    return fam._maximum_mass


def SimNeutronStarRadius(m: ArrayLike, fam: SimNeutronStarFamily) -> Any:
    return 1e3 * fam._interpolate(RADIUS, m)


def SimNeutronStarLoveNumberK2(m: ArrayLike, fam: SimNeutronStarFamily) -> Any:
    return fam._interpolate(K2, m)


def SimNeutronStarCentralPressure(m: ArrayLike, fam: SimNeutronStarFamily) -> Any:
    return _NUCLEAR * fam._interpolate(PRESSURE, m)


def _solve_star(pressure: float, eos: SimNeutronStarEOS, tolerance: float, with_virial: bool) -> list[float]:
    given = {"tolerance": min(max(float(tolerance), 1e-9), 0.1), "withVirial": with_virial}
    virial, (radius, mass, k2) = _call(eos._held, "star", given, [np.array([pressure / _NUCLEAR], dtype="<f8")])
    identities = [(virial["grv2"], 1), (virial["grv3"], 1e3)] if with_virial else []
    terms = [unit * each[key] for each, unit in identities for key in ("pressure", "innerField", "outerField")]
    return [1e3 * float(radius), _SOLAR_MASS * float(mass), *terms, float(k2)]


def SimNeutronStarTOVODEIntegrateWithTolerance(
    central_pressure_si: float, eos: SimNeutronStarEOS, epsrel: float
) -> list[float]:
    """The radius, the mass and k2."""
    return _solve_star(central_pressure_si, eos, epsrel, with_virial=False)


def SimNeutronStarTOVODEIntegrate(central_pressure_si: float, eos: SimNeutronStarEOS) -> list[float]:
    return SimNeutronStarTOVODEIntegrateWithTolerance(central_pressure_si, eos, 1e-6)


def SimNeutronStarVirialODEIntegrateWithTolerance(
    central_pressure_si: float, eos: SimNeutronStarEOS, epsrel: float
) -> list[float]:
    """The radius, the mass, the three terms of each of the two virial identities, and k2."""
    return _solve_star(central_pressure_si, eos, epsrel, with_virial=True)


def SimNeutronStarVirialODEIntegrate(central_pressure_si: float, eos: SimNeutronStarEOS) -> list[float]:
    return SimNeutronStarVirialODEIntegrateWithTolerance(central_pressure_si, eos, 1e-6)


def __getattr__(name: str) -> Any:
    if name == "SimNeutronStarEOSNames":
        return list(_lal_tables.installed())
    # Its own functions of neutron stars would not take our objects.
    if not name.startswith("_") and "NeutronStar" not in name and importlib.util.find_spec("lalsimulation"):
        return getattr(importlib.import_module("lalsimulation"), name)
    raise AttributeError(f"hartle.lalsimulation has no {name!r}. It replaces the functions of neutron stars only.")
