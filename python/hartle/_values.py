"""From Python's values to those of a request."""

import math
import os
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._bridge import Message, Numbers
from ._errors import InputError

Text = str | os.PathLike[str]
Texts = Text | Iterable[Text]

ARRAYS = "the arrays"


def plain(value: Any) -> Any:
    """A value as JSON holds it. What JSON lacks becomes text, for the job to take or to refuse."""
    if type(value) is str:
        return value
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, str | int):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return [plain(each) for each in value] if isinstance(value, Iterable) else str(value)


def numbers_of(name: str, values: ArrayLike, dimensions: int | None = 1) -> Numbers:
    """A copy, so that a later change to the caller's array does not reach the result."""
    try:
        if not isinstance(values, float) and np.iscomplexobj(values):
            raise TypeError
        array = np.array(values, dtype="<f8", order="C")
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of real numbers.") from None
    if dimensions is not None and array.ndim != dimensions:
        wanted = "one dimension" if dimensions == 1 else f"{dimensions} dimensions"
        raise InputError(f"{name} has the shape {array.shape}, but must have {wanted}.")
    # Asking numpy.ma first would import it, which takes longer than a hundred families.
    if hasattr(values, "_mask") and np.ma.is_masked(values):
        raise InputError(f"{name} has masked entries. Leave their rows out.")
    return array


def table_of(
    name: str, energy_density: ArrayLike | None, pressure: ArrayLike | None, baryon_density: ArrayLike | None
) -> tuple[Message, list[Numbers]]:
    """The description of a table in memory, and its columns."""
    if energy_density is None or pressure is None:
        raise InputError("arrays need both energy_density and pressure.")
    columns = {
        "energyDensity": numbers_of("energy_density", energy_density),
        "pressure": numbers_of("pressure", pressure),
    }
    if baryon_density is not None:
        columns["baryonDensity"] = numbers_of("baryon_density", baryon_density)
    lengths = [len(column) for column in columns.values()]
    if min(lengths) != max(lengths):
        raise InputError(f"{name}: the columns differ in length ({', '.join(map(str, lengths))}).")
    return {"name": name, "columns": list(columns), "rows": lengths[0]}, list(columns.values())


def matter_request(
    given: Message, arrays: tuple[ArrayLike | None, ArrayLike | None, ArrayLike | None]
) -> tuple[Message, list[Numbers]]:
    """The settings that are not None, with the arrays as the equation of state if there are any."""
    given = {key: plain(value) for key, value in given.items() if value is not None}
    if arrays[0] is arrays[1] is arrays[2] is None:
        return {"given": given, "tables": [], "folder": os.getcwd()}, []
    if "eos" in given:
        raise InputError("eos and the arrays each give the matter. Leave one of them out.")
    table, columns = table_of(ARRAYS, *arrays)
    return {"given": {"units": "MeV/fm3", **given, "eos": ARRAYS}, "tables": [table], "folder": os.getcwd()}, columns
