"""An object that lives in the Node process."""

import math
import os
from collections.abc import Sequence
from typing import Any

from . import _bridge
from ._bridge import Message, Numbers
from ._errors import HartleError


def stamp(path: str) -> str:
    try:
        status = os.stat(path)
    except OSError:
        return ""
    return f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"


def _is_alike(one: Any, other: Any) -> bool:
    """An object may have been pickled by a release whose numbers differ in their last digits."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_is_alike(one[key], other[key]) for key in one)
    return math.isclose(one, other, rel_tol=1e-6) if type(one) is type(other) is float else bool(one == other)


class Held:
    """It is made again where Node lacks it: after a restart, in another process, or among thousands of others.

    Node then refuses files that are no longer those from which it was first made.
    """

    #: Whether Node may forget it with this object. A copy is made for every task of a pool, and so may not.
    _is_owner = False

    def __init__(self, kind: str, request: Message, arrays: Sequence[Numbers], ahead: Message | None = None) -> None:
        """``ahead`` has what will be given to some methods. Node answers those at once, in the same message."""
        self._address: Message = {"kind": kind, "key": _bridge.new_key()}
        self._is_owner = kind == "matter"
        self._request, self._arrays = request, arrays
        self._files: dict[str, str] = {}
        made, numbers = self._make(ahead)
        self._ahead = ahead or {}
        self._answers: dict[str, tuple[Message, Numbers]] = {}
        for method, message, length in made["answers"]:
            self._answers[method], numbers = (message, numbers[:length]), numbers[length:]
        self.description: Message = made["description"]
        self._files = made["files"]
        self._stamps = self._stamp_files()

    def __del__(self, release: Any = _bridge.released.append) -> None:
        if self._is_owner:
            release(self._address["key"])

    def _stamp_files(self) -> list[str]:
        return [stamp(os.path.join(self._request["folder"], path)) for path in self._files]

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"_files": {}, "_stamps": [], "_answers": {}, **state, "_is_owner": False})
        if "_files" not in state and self._address["kind"] == "likelihood":
            # It was pickled when every star had the flat prior of masses, and keeps that.
            self._request["given"].setdefault("massPrior", "flat")
        if (stamps := self._stamp_files()) != self._stamps:
            # Under another key it is made again, and so checked. Copies with the same stamps share that work.
            self._address["key"] = f"{self._address['key']} {stamps}"
            self._stamps = stamps

    def _make(self, ahead: Message | None = None) -> tuple[Message, Numbers]:
        request = {**self._request, **self._address, "ask": "make", "files": self._files, "ahead": ahead or {}}
        return _bridge.exchange(request, self._arrays)

    def call(
        self, method: str, given: Message, arrays: Sequence[Numbers] = (), more: Message | None = None
    ) -> tuple[Message, Numbers]:
        if method in self._answers and given == self._ahead[method]:
            return self._answers[method]
        request = {**(more or {}), **self._address, "ask": "call", "method": method, "given": given}
        while (answer := _bridge.exchange(request, arrays))[0].get("missing"):
            if not _is_alike(self._make()[0]["description"], self.description):
                # Node now holds the other object under this key.
                self._address["key"] = _bridge.new_key()
                raise HartleError("the files of this object have changed since it was made. Make it again.")
        return answer
