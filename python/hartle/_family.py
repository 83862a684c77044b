"""The stars of one equation of state, as functions of their mass."""

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

from numpy.typing import ArrayLike

from ._bridge import Message, Numbers
from ._errors import InputError, warn
from ._held import Held
from ._stars import Branch, Stars
from ._theory import Theory, theory_settings
from ._values import Text, matter_request

if TYPE_CHECKING:
    from typing_extensions import Unpack


#: Whoever asks for one of these usually wants another, so Node gives all of them, unless there are many masses.
_USUAL = ("radius", "lambda", "k2")
_FEW_MASSES = 1024


class Family(Stars):
    """What ``family`` returns. ``help(hartle.Stars)`` describes its functions."""

    _is_ordinary = False
    #: The masses and the branch of the last usual question, and a row for each quantity.
    _last: tuple[tuple[bytes, Branch], Numbers] | None = None

    def __init__(self, request: Message, arrays: Sequence[Numbers]) -> None:
        self._held = held = Held("matter", request, arrays, ahead={"family": {}})
        found = held.call("family", {})[0]
        self._is_ordinary = found["isOrdinary"]
        self.name: str = held.description["title"]
        #: In solar masses. It is a lower bound if ``truncated``.
        self.maximum_mass: float = found["maximumMass"]
        #: The matter ends while the mass still rises.
        self.truncated: bool = found["truncated"]
        self.notes: list[str] = held.description["notes"]
        self.warnings: list[str] = found["warnings"]

    @functools.cached_property
    def branches(self) -> list[tuple[float, float]]:
        """The least and the greatest mass of each stable branch."""
        return [(each["minimumMass"], each["maximumMass"]) for each in self._held.call("branches", {})[0]["branches"]]

    @functools.cached_property
    def minimum_mass(self) -> float:
        return min(self.branches)[0]

    def _ask(self, method: str, given: Message, arrays: Sequence[Numbers]) -> Numbers:
        if not (
            method == "stars" and given["quantity"] in _USUAL and self._is_ordinary and arrays[0].size <= _FEW_MASSES
        ):
            return self._held.call(method, given, arrays)[1]
        question, last = (arrays[0].tobytes(), given.get("branch")), self._last
        if last is None or last[0] != question:
            numbers = self._held.call(method, {**given, "quantity": _USUAL}, arrays)[1]
            last = self._last = question, numbers.reshape(len(_USUAL), arrays[0].size)
        row: Numbers = last[1][_USUAL.index(given["quantity"])]
        return row.copy()

    def _checked(self, branch: Branch) -> Any:
        checked = super()._checked(branch)
        if checked and checked >= len(self.branches):
            raise InputError(f"the branch is {branch}, but {self.name} has {len(self.branches)}, counted from 0.")
        return checked

    def __repr__(self) -> str:
        ranges = " and ".join(f"{low:.3f} to {high:.3f}" for low, high in self.branches)
        return f"<hartle.Family of {self.name}: {ranges} solar masses>"


def family(
    eos: Text | None = None,
    *,
    energy_density: ArrayLike | None = None,
    pressure: ArrayLike | None = None,
    baryon_density: ArrayLike | None = None,
    tolerance: float | None = None,
    interpolation: Literal["cubic", "linear"] | None = None,
    crust: Text | None = None,
    columns: str | None = None,
    units: str | None = None,
    temperature: float | None = None,
    entropy: float | None = None,
    charge_fraction: float | None = None,
    surface_density: float | None = None,
    quiet: bool = False,
    **theory: "Unpack[Theory]",
) -> Family:
    """The stable stars of one equation of state, with ``radius(m)``, ``lambda_(m)`` and so on.

    The matter and the keywords are those of ``stars``.
    """
    given = {
        "eos": eos,
        "tolerance": tolerance,
        "interpolation": interpolation,
        "crust": crust,
        "columns": columns,
        "units": units,
        "temperature": temperature,
        "entropy": entropy,
        "chargeFraction": charge_fraction,
        "surfaceDensity": surface_density,
        **theory_settings(theory),
    }
    found = Family(*matter_request(given, (energy_density, pressure, baryon_density)))
    warn(() if quiet else found.warnings)
    return found
