"""Runs a job for one of the generated functions."""

import os
import warnings
from typing import Any

from numpy.typing import ArrayLike

from ._bridge import Message, Numbers, is_watched
from ._errors import HartleWarning, InputError
from ._result import Result
from ._values import plain, table_of

ARRAYS = "the arrays"


def call(
    command: str,
    values: dict[str, Any],
    arrays: tuple[ArrayLike | None, ArrayLike | None, ArrayLike | None] = (None, None, None),
) -> Result:
    given = {key: plain(value) for key, value in values.items() if value is not None}
    tables: list[Message] = []
    columns: list[Numbers] = []
    if any(array is not None for array in arrays):
        if "eos" in given:
            raise InputError("eos and the arrays each give the matter. Leave one of them out.")
        table, columns = table_of(ARRAYS, *arrays)
        tables = [table]
        given = {"units": "MeV/fm3", **given, "eos": ARRAYS}
    quiet = given.get("quiet")
    request = {"command": command, "given": given, "tables": tables, "folder": os.getcwd()}
    result = Result(request, columns, progress=not quiet and is_watched())
    for warning in () if quiet else result.warnings:
        warnings.warn(warning, HartleWarning, stacklevel=3)
    return result
