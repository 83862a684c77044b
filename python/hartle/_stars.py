"""What one equation of state and a batch of draws have in common: stars by their mass, and matter by its density."""

import abc
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._bridge import Message, Numbers
from ._errors import InputError
from ._result import camel
from ._values import numbers_of, plain

Branch = int | None


class Stars(abc.ABC):
    """Arguments are numbers or arrays. A result is NaN where there is no such star, or no such matter.

    Every star holds the tolerance. Where twins share a mass, ``branch`` chooses: it counts the stable
    branches from 0, by rising central density. Without it, the least dense star is taken.
    """

    #: What comes before the shape of the arguments in that of a result.
    _shape: tuple[int, ...] = ()

    @abc.abstractmethod
    def _ask(self, method: str, given: Message, arrays: Sequence[Numbers]) -> Numbers: ...

    def _checked(self, branch: Branch) -> Any:
        if branch is not None and not (isinstance(plain(branch), int) and branch >= 0):
            raise InputError(f"the branch is {branch!r}, but must be a whole number from 0.")
        return None if branch is None else int(branch)

    def _evaluate(self, method: str, given: Message, **arguments: ArrayLike) -> Any:
        arrays: Sequence[Numbers] = [numbers_of(name, values, None) for name, values in arguments.items()]
        if len(arrays) > 1:
            arrays = np.broadcast_arrays(*arrays)
        return self._ask(method, given, arrays).reshape(self._shape + arrays[0].shape)[()]

    def observable(self, name: str, mass: ArrayLike, branch: Branch = None) -> Any:
        """Any quantity that ``stars`` has, such as ``"moment_of_inertia"``, at masses in solar masses."""
        chosen = {} if branch is None else {"branch": self._checked(branch)}
        return self._evaluate("stars", {"quantity": camel(name), **chosen}, mass=mass)

    def radius(self, mass: ArrayLike, branch: Branch = None) -> Any:
        """In km."""
        return self.observable("radius", mass, branch)

    def lambda_(self, mass: ArrayLike, branch: Branch = None) -> Any:
        """The tidal deformability."""
        return self.observable("lambda", mass, branch)

    def k2(self, mass: ArrayLike, branch: Branch = None) -> Any:
        """The tidal Love number."""
        return self.observable("k2", mass, branch)

    def central_pressure(self, mass: ArrayLike, branch: Branch = None) -> Any:
        """In MeV/fm3."""
        return self.observable("centralPressure", mass, branch)

    def central_energy_density(self, mass: ArrayLike, branch: Branch = None) -> Any:
        """In MeV/fm3."""
        return self.observable("centralEnergyDensity", mass, branch)

    def central_baryon_density(self, mass: ArrayLike, branch: Branch = None) -> Any:
        """In fm-3."""
        return self.observable("centralBaryonDensity", mass, branch)

    def central_sound_speed_squared(self, mass: ArrayLike, branch: Branch = None) -> Any:
        """In units of c squared."""
        return self.observable("centralSoundSpeedSquared", mass, branch)

    def lambda_tilde(
        self, chirp_mass: ArrayLike, q: ArrayLike = 1.0, branch: Branch | tuple[Branch, Branch] = None
    ) -> Any:
        """Of a binary, with the chirp mass in its own frame. Two branches are those of the heavier and lighter star."""
        heavier, lighter = branch if isinstance(branch, tuple | list) else (branch, branch)
        branches = [self._checked(heavier), self._checked(lighter)]
        return self._evaluate("pairs", {"branches": branches}, chirp_mass=chirp_mass, q=q)

    def _matter(self, quantity: str, baryon_density: ArrayLike) -> Any:
        given = {"quantity": quantity, "variable": "baryonDensity"}
        return self._evaluate("matter", given, baryon_density=baryon_density)

    def pressure(self, baryon_density: ArrayLike) -> Any:
        """In MeV/fm3, at densities in fm-3."""
        return self._matter("pressure", baryon_density)

    def energy_density(self, baryon_density: ArrayLike) -> Any:
        """In MeV/fm3, at densities in fm-3."""
        return self._matter("energyDensity", baryon_density)

    def sound_speed_squared(self, baryon_density: ArrayLike) -> Any:
        """In units of c squared, at densities in fm-3."""
        return self._matter("soundSpeedSquared", baryon_density)
