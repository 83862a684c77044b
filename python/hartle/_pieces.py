"""One quantity of matter against another, from the polynomials of src/app/bridge/pieces.ts."""

from bisect import bisect_left
from math import exp, log

from ._held import Held

_TERMS = 8

#: The upper end of each piece, and the rest of its numbers.
_Block = tuple[list[float], list[list[float]]]


class Pieces:
    """Node is asked once for each block of them. Which piece holds a value does not depend on what came before."""

    def __init__(self, held: Held, quantity: str, variable: str) -> None:
        self._held = held
        self._relation = {"quantity": quantity, "variable": variable}
        self._ends: list[float] = held.call("blockEnds", self._relation)[1].tolist()
        # Above the end of the matter lies an empty one.
        self._blocks: dict[int, _Block] = {len(self._ends): ([], [])}

    def _fetch(self, index: int) -> _Block:
        rows = self._held.call("pieces", {**self._relation, "block": index})[1].reshape(-1, 3 + _TERMS)
        self._blocks[index] = rows[:, 0].tolist(), rows[:, 1:].tolist()
        return self._blocks[index]

    def at(self, value: float) -> float | None:
        """None where no polynomial holds: at the surface, inside a transition, and outside the matter."""
        index = bisect_left(self._ends, value)
        ends, pieces = self._blocks.get(index) or self._fetch(index)
        index = bisect_left(ends, value)
        if index == len(ends):
            return None
        least, centre, c0, c1, c2, c3, c4, c5, c6, c7 = pieces[index]
        if not value > least:
            return None
        x = log(value / centre)
        return exp(c0 + x * (c1 + x * (c2 + x * (c3 + x * (c4 + x * (c5 + x * (c6 + x * c7)))))))
