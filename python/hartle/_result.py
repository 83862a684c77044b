"""What a job returns."""

import base64
import functools
import html
import itertools
import json
import keyword
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _bridge
from ._bridge import Callback, Message, Numbers
from ._errors import HartleError, InputError

if TYPE_CHECKING:
    import pandas


@functools.lru_cache(maxsize=1024)
def snake(key: str) -> str:
    """``maximumMass`` is ``maximum_mass``, and ``lambda`` is ``lambda_``."""
    name = re.sub(r"(?<=[a-z\d])[A-Z]", lambda letter: f"_{letter[0].lower()}", key)
    return f"{name}_" if keyword.iskeyword(name) else name


@functools.lru_cache(maxsize=1024)
def camel(name: str) -> str:
    """The reverse of ``snake``."""
    return re.sub(r"_([a-z]?)", lambda letter: letter[1].upper(), name)


class _Column(NamedTuple):
    key: str
    kind: str | None
    unit: str | None
    #: Among the columns of text, or among the others.
    place: int


@functools.lru_cache(maxsize=64)
def _described(columns: str) -> dict[str, _Column]:
    """By the names of their attributes."""
    texts, numbers = itertools.count(), itertools.count()
    return {
        snake(each["name"]): _Column(
            each["name"], each.get("kind"), each.get("unit"), next(texts if each.get("kind") == "text" else numbers)
        )
        for each in json.loads(columns)
    }


def _typed(values: Numbers, kind: str | None) -> NDArray[Any]:
    if kind == "index":
        return np.nan_to_num(values, nan=-1).astype(np.int64)
    return values == 1 if kind == "boolean" else values


class Result:
    """The columns of a job's table as NumPy arrays, and the other keys of its JSON.

    Both are attributes, such as ``result.radius`` and ``result.maximum_mass``, and items under either spelling, such
    as ``result["lambda"]``. Where a column and a key share a name, the attribute is the key.
    """

    def __init__(
        self, request: Message, arrays: Sequence[Numbers], progress: bool = False, callback: Callback | None = None
    ) -> None:
        self._request, self._arrays, self._callback = request, arrays, callback
        self._shown: dict[str, str] = {}
        self._id = _bridge.new_key()
        self._answer, self._numbers = self._run({**request, "progress": progress})
        #: The keys of the command's JSON, as it spells them, without the table.
        self.summary: dict[str, Any] = self._answer["summary"]
        self.warnings: list[str] = self.summary["warnings"]
        #: False where the command would print its result and still exit with status 1.
        self.succeeded: bool = not self._answer.get("failed")

    def _run(self, request: Message) -> tuple[Message, Numbers]:
        request = {**request, "ask": "run", "id": self._id, "hasLikelihood": self._callback is not None}
        return _bridge.exchange(request, self._arrays, self._callback)

    def __getstate__(self) -> dict[str, Any]:
        """Without the user's likelihood, which pickle may not take."""
        return {**self.__dict__, "_callback": None}

    def __del__(self, release: Any = _bridge.released.append) -> None:
        release(self._id)

    @property
    def _columns(self) -> dict[str, _Column]:
        return _described(self._answer["table"]["columns"]) if "table" in self._answer else {}

    def _values(self, column: _Column) -> NDArray[Any]:
        table = self._answer["table"]
        if column.kind == "text":
            return np.array(table["texts"][column.place], dtype=str)
        return _typed(self._numbers[column.place * table["rows"] :][: table["rows"]], column.kind)

    @functools.cached_property
    def table(self) -> dict[str, NDArray[Any]]:
        """The columns by the command's names for them. A missing number is NaN, and a missing index is -1."""
        return {column.key: self._values(column) for column in self._columns.values()}

    @property
    def units(self) -> dict[str, str]:
        """The unit of each column that has one."""
        return {column.key: column.unit for column in self._columns.values() if column.unit}

    def __getitem__(self, key: str) -> Any:
        name = snake(key)
        for spelling, value in self.summary.items():
            if snake(spelling) == name:
                return value
        return self._values(self._columns[name])

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            self.__dict__[name] = self[name]
        except KeyError:
            raise AttributeError(f"the result has no {name!r}. It has {', '.join(self)}.") from None
        return self.__dict__[name]

    def keys(self) -> list[str]:
        return list(dict.fromkeys([*self._columns, *map(snake, self.summary)]))

    def __contains__(self, key: str) -> bool:
        return snake(key) in self.keys()

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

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
        answer, numbers = self._run({**self._request, "given": given, "repeated": True})
        if answer["summary"] != self.summary or numbers.shape != self._numbers.shape:
            raise HartleError("this result can no longer be shown, since its input has changed. Run it again.")

    def _show(self, what: str, kind: str = "") -> str:
        if what + kind not in self._shown:
            request = {"ask": "show", "id": self._id, "what": what, "format": kind}
            shown = _bridge.exchange(request)[0]["shown"]
            if shown is None:
                self._repeat()
                shown = _bridge.exchange(request)[0]["shown"]
            self._shown[what + kind] = shown
        return self._shown[what + kind]

    def _draw(self, figure: str, kind: str) -> str:
        if figure not in self._answer["figures"]:
            raise InputError(f"this result has no figure {figure!r}. It has {self._answer['figures']}.")
        return self._show(figure, kind)

    def svg(self, figure: str = "plot") -> str:
        """The figure that ``--plot`` draws, or another of the job's, such as ``"corner"``."""
        return self._draw(figure, "svg")

    def plot(self, path: str | os.PathLike[str] | None = None, figure: str = "plot", *, ax: Any = None) -> Any:
        """Saves a figure as SVG, PDF or PNG. Without a path, it draws with matplotlib and returns the axes.

        One panel gives one axes, and several an array. ``ax`` names axes of your own for the first panels.
        """
        if path is None:
            from ._matplotlib import draw

            return draw(json.loads(self._draw(figure, "data")), ax)
        target = Path(path)
        kind = target.suffix.lower()[1:]
        if kind not in ("svg", "pdf", "png"):
            raise InputError(f"{target} must end in .svg, .pdf or .png.")
        if ax is not None:
            raise InputError("a path and ax exclude each other. Save your own figure with its savefig.")
        drawn = self._draw(figure, kind)
        partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
        try:
            partial.write_bytes(drawn.encode() if kind == "svg" else base64.b64decode(drawn))
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
        return None

    def __str__(self) -> str:
        """What the command prints."""
        return self._answer.get("text") or self._show("text")

    def __repr__(self) -> str:
        rows = f" with {self._answer['table']['rows']} rows" if "table" in self._answer else ""
        return f"<hartle.Result of {self._request['command']}{rows}: {', '.join(self)}>"

    def _repr_svg_(self) -> str | None:
        return self.svg() if "plot" in self._answer["figures"] else None

    def _repr_html_(self) -> str | None:
        return None if "plot" in self._answer["figures"] else f"<pre>{html.escape(str(self))}</pre>"
