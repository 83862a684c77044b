"""What a job returns."""

import functools
import html
import json
import keyword
import os
import random
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _bridge
from ._bridge import Message, Numbers
from ._errors import HartleError, InputError

if TYPE_CHECKING:
    import pandas

_ids = random.SystemRandom()


@functools.lru_cache(maxsize=1024)
def snake(key: str) -> str:
    """``maximumMass`` is ``maximum_mass``, and ``lambda`` is ``lambda_``."""
    name = re.sub(r"(?<=[a-z\d])[A-Z]", lambda letter: f"_{letter[0].lower()}", key)
    return f"{name}_" if keyword.iskeyword(name) else name


@functools.lru_cache(maxsize=64)
def _described(columns: str) -> list[dict[str, str]]:
    return list(json.loads(columns))


def _typed(values: Numbers, kind: str | None) -> NDArray[Any]:
    if kind == "index":
        return np.nan_to_num(values, nan=-1).astype(np.int64)
    return values == 1 if kind == "boolean" else values


class Result:
    """The columns of a job's table as NumPy arrays, and the other keys of its JSON.

    Both are attributes, such as ``result.radius`` and ``result.maximum_mass``, and items under either spelling, such
    as ``result["lambda"]``. Where a column and a key share a name, the attribute is the key.
    """

    def __init__(self, request: Message, arrays: Sequence[Numbers], progress: bool = False) -> None:
        self._request, self._arrays = request, arrays
        self._shown: dict[str, str] = {}
        self._id = _ids.getrandbits(52)
        self._answer, self._numbers = _bridge.exchange(
            {**request, "ask": "run", "id": self._id, "progress": progress}, arrays
        )
        #: The keys of the command's JSON, as it spells them, without the table.
        self.summary: dict[str, Any] = self._answer["summary"]
        self.warnings: list[str] = self.summary["warnings"]
        #: False where the command would print its result and still exit with status 1.
        self.succeeded: bool = not self._answer.get("failed")

    def __del__(self, release: Any = _bridge.released.append) -> None:
        release(self._id)

    @functools.cached_property
    def table(self) -> dict[str, NDArray[Any]]:
        """The columns by the command's names for them. A missing number is NaN, and a missing index is -1."""
        table = self._answer.get("table")
        if table is None:
            return {}
        columns = _described(table["columns"])
        texts = iter(table["texts"])
        numbers = iter(self._numbers.reshape(len(columns) - len(table["texts"]), table["rows"]))
        return {
            column["name"]: np.array(next(texts), dtype=str)
            if column.get("kind") == "text"
            else _typed(next(numbers), column.get("kind"))
            for column in columns
        }

    @property
    def units(self) -> dict[str, str]:
        """The unit of each column that has one."""
        columns = _described(self._answer["table"]["columns"]) if "table" in self._answer else []
        return {column["name"]: column["unit"] for column in columns if "unit" in column}

    @functools.cached_property
    def _named(self) -> dict[str, Any]:
        return {snake(key): value for part in (self.table, self.summary) for key, value in part.items()}

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and name in self._named:
            return self._named[name]
        known = "" if name.startswith("_") else f" It has {', '.join(self._named)}."
        raise AttributeError(f"the result has no {name!r}.{known}")

    def __getitem__(self, key: str) -> Any:
        return self._named[snake(key)]

    def __contains__(self, key: str) -> bool:
        return snake(key) in self._named

    def __iter__(self) -> Iterator[str]:
        return iter(self._named)

    def keys(self) -> list[str]:
        return list(self._named)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._named]

    def to_pandas(self) -> "pandas.DataFrame":
        """The table, with the names of the attributes. ``attrs["units"]`` has the units."""
        import pandas

        if not self.table:
            raise InputError("this result has no table. Its summary has all there is.")
        frame = pandas.DataFrame({snake(key): values for key, values in self.table.items()})
        frame.attrs["units"] = {snake(key): unit for key, unit in self.units.items()}
        return frame

    def _repeat(self) -> None:
        """Node keeps the latest reports only, and none across a restart."""
        given = {key: value for key, value in self._request["given"].items() if key not in self._answer["saving"]}
        request = {**self._request, "given": given, "ask": "run", "id": self._id, "repeated": True}
        answer, numbers = _bridge.exchange(request, self._arrays)
        if answer["summary"] != self.summary or numbers.shape != self._numbers.shape:
            raise HartleError("this result can no longer be shown, since its input has changed. Run it again.")

    def _show(self, what: str) -> str:
        if what not in self._shown:
            request = {"ask": "show", "id": self._id, "what": what}
            shown = _bridge.exchange(request)[0]["shown"]
            if shown is None:
                self._repeat()
                shown = _bridge.exchange(request)[0]["shown"]
            self._shown[what] = shown
        return self._shown[what]

    def svg(self, figure: str = "plot") -> str:
        """The figure that ``--plot`` draws, or another of the job's, such as ``"corner"``."""
        if figure not in self._answer["figures"]:
            raise InputError(f"this result has no figure {figure!r}. It has {self._answer['figures']}.")
        return self._show(figure)

    def plot(self, path: str | os.PathLike[str], figure: str = "plot") -> None:
        """Saves a figure as SVG."""
        target = Path(path)
        if target.suffix.lower() != ".svg":
            raise InputError(f"{target} must end in .svg.")
        partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
        try:
            partial.write_text(self.svg(figure), encoding="utf-8")
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)

    def __str__(self) -> str:
        """What the command prints."""
        return self._answer.get("text") or self._show("text")

    def __repr__(self) -> str:
        rows = f" with {self._answer['table']['rows']} rows" if "table" in self._answer else ""
        return f"<hartle.Result of {self._request['command']}{rows}: {', '.join(self._named)}>"

    def _repr_svg_(self) -> str | None:
        return self.svg() if "plot" in self._answer["figures"] else None

    def _repr_html_(self) -> str | None:
        return None if "plot" in self._answer["figures"] else f"<pre>{html.escape(str(self))}</pre>"
