"""A stable branch as a table for straight lines. src/app/bridge/stretches.ts solves each stretch when it is needed."""

import functools
from bisect import bisect_left

import numpy as np

from ._bridge import Numbers
from ._held import Held

#: The rows of a table, in solar masses, km and MeV/fm3.
MASS, RADIUS, K2, PRESSURE = range(4)


class Stretches:
    def __init__(self, held: Held, enthalpies: list[float], masses: list[float], step: float) -> None:
        """The lists are of the stars at which the stretches meet. The step in ln h is that between all stars."""
        self._held, self._enthalpies, self._masses, self._step = held, enthalpies, masses, step
        self._tables: dict[int, tuple[Numbers, ...]] = {}
        self.lightest, self.heaviest = masses[0], masses[-1]

    def _table(self, upper: int) -> tuple[Numbers, ...]:
        if upper not in self._tables:
            ends = slice(upper - 1, upper + 1)
            numbers = np.array([*self._enthalpies[ends], *self._masses[ends], self._step], dtype="<f8")
            self._tables[upper] = tuple(self._held.call("stretch", {}, [numbers])[1].reshape(4, -1))
        return self._tables[upper]

    def complete(self) -> list[tuple[Numbers, ...]]:
        """Solves every stretch. From then on, neither Node nor the matter's file is needed."""
        return [self._table(upper) for upper in range(1, len(self._masses))]

    def __getstate__(self) -> dict[str, object]:
        self.complete()
        return self.__dict__

    @functools.cached_property
    def _whole(self) -> Numbers:
        return np.hstack(self.complete())

    def at(self, row: int, mass: float) -> float:
        table = self._table(bisect_left(self._masses, mass, 1, len(self._masses) - 1))
        return float(np.interp(mass, table[MASS], table[row]))

    def at_each(self, row: int, masses: Numbers) -> Numbers:
        return np.asarray(np.interp(masses, self._whole[MASS], self._whole[row]))
