"""Many equations of state in one call."""

import itertools
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._bridge import Message, Numbers, exchange, is_watched
from ._errors import InputError
from ._values import Text, Texts, numbers_of, plain, table_of

Tables = ArrayLike | Iterable[ArrayLike]


@dataclass(frozen=True, eq=False)
class Families:
    """An entry for each equation of state, and in the curves a row. Where one failed, its numbers are NaN."""

    #: Whether it has stars. If not, ``reason`` says why.
    ok: NDArray[np.bool_]
    #: "ok", "failed", or "truncated" if the matter ends while the mass still rises.
    status: NDArray[np.str_]
    reason: list[str]
    #: Solar masses
    maximum_mass: Numbers
    #: Of the star of 1.4 solar masses, in km. NaN if there is none.
    radius14: Numbers
    lambda14: Numbers
    #: Whether the heaviest star is causal.
    causal: NDArray[np.bool_]
    #: The stable stars from about 0.2 solar masses up, in MeV/fm3, solar masses and km.
    central_energy_density: Numbers
    mass: Numbers
    radius: Numbers
    lambda_: Numbers
    #: The stable branch of each star, or -1.
    branch: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.ok)


def _tables(*columns: Any) -> tuple[list[Message], list[Numbers]]:
    """A column of one dimension is shared by all tables."""
    try:
        many = [column is not None and len(column) > 0 and np.ndim(next(iter(column))) > 0 for column in columns]
    except TypeError:
        raise InputError("energy_density and pressure must be arrays, or lists of arrays.") from None
    counts = {len(column) for column, is_many in zip(columns, many, strict=True) if is_many} or {1}
    if len(counts) > 1:
        raise InputError(f"the arrays hold different numbers of tables: {sorted(counts)}.")
    rows = [column if is_many else itertools.repeat(column) for column, is_many in zip(columns, many, strict=True)]
    tables = [table_of(f"table {i}", *row) for i, *row in zip(range(counts.pop()), *rows, strict=False)]
    return [table for table, _ in tables], [array for _, arrays in tables for array in arrays]


def families(
    eos: Texts | None = None,
    parameters: ArrayLike | None = None,
    *,
    energy_density: Tables | None = None,
    pressure: Tables | None = None,
    baryon_density: Tables | None = None,
    count: int = 100,
    tolerance: float | None = None,
    interpolation: Literal["cubic", "linear"] | None = None,
    crust: Text | None = None,
    units: str | None = None,
    quiet: bool = False,
) -> Families:
    """Mass, radius and tidal deformability along the stable stars of many equations of state.

    One that fails is marked, and raises nothing.

    Parameters
    ----------
    eos
        Models or paths. With ``parameters``, one model with a range for each column, such as ``bag:B=50..90``.
    parameters
        A row of values for each equation of state. The ranges only mark where they go.
    energy_density, pressure, baryon_density
        In place of ``eos``: a row for each table, or one row that all share. In MeV/fm3 and fm-3.
    count
        The stars in each curve.
    tolerance, interpolation, crust, units
        As for ``stars``.
    quiet
        Show no progress.
    """
    options = {"count": count, "tolerance": tolerance, "interpolation": interpolation, "crust": crust, "units": units}
    given = {key: plain(value) for key, value in {**options, "eos": eos}.items() if value is not None}
    tables: list[Message] = []
    arrays: list[Numbers] = []
    if any(column is not None for column in (energy_density, pressure, baryon_density)):
        if eos is not None or parameters is not None:
            raise InputError("eos and the arrays each give the matter. Leave one of them out.")
        tables, arrays = _tables(energy_density, pressure, baryon_density)
        given = {"units": "MeV/fm3", **given, "eos": [table["name"] for table in tables]}
    elif parameters is not None:
        if not isinstance(eos, str):
            raise InputError("parameters need one model with ranges, such as bag:B=50..90.")
        arrays = [numbers_of("parameters", parameters, 2)]
        given["width"] = arrays[0].shape[1]
    request = {"ask": "families", "given": given, "tables": tables, "folder": os.getcwd()}
    answer, numbers = exchange({**request, "progress": not quiet and is_watched()}, arrays)

    status = np.array(answer["status"], dtype=str)
    ok = status != "failed"
    maximum_mass, radius14, lambda14, causal = numbers[: 4 * len(ok)].reshape(4, len(ok))
    curves = np.full((5, len(ok), answer["count"]), np.nan)
    curves[4] = -1
    curves[:, ok] = numbers[4 * len(ok) :].reshape(5, int(ok.sum()), answer["count"])
    density, mass, radius, deformability, branch = curves
    scalars = (maximum_mass, radius14, lambda14, causal == 1)
    return Families(
        ok, status, answer["reason"], *scalars, density, mass, radius, deformability, branch.astype(np.int64)
    )
