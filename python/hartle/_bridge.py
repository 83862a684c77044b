"""One Node process, and the messages to and from it. src/app/bridge/frames.ts describes their bytes."""

import atexit
import contextlib
import json
import os
import random
import signal
import struct
import subprocess
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Sequence
from typing import IO, Any, cast

import numpy as np
from numpy.typing import NDArray

from . import _locate
from ._errors import ConvergenceError, HartleError, HartleWarning, InputError, NodeError

PROTOCOL = 3
#: Seconds that an interrupted process gets to stop its threads and to cancel its Slurm tasks.
GRACE = 10

Numbers = NDArray[np.float64]
Message = dict[str, Any]
#: Takes the names and the columns of some draws, and gives ln L of each.
Callback = Callable[[list[str], Numbers], Numbers]

_HEAD = struct.Struct("<II")
_ERRORS = {"InputError": InputError, "ConvergenceError": ConvergenceError}
_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False, check_circular=False).encode
_decode = json.JSONDecoder().raw_decode


class _Child:
    def __init__(self) -> None:
        node, script = _locate.node(), _locate.script()
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            # In a session of its own, Ctrl-C at an idle prompt does not reach it.
            self.process = subprocess.Popen(
                [node, script],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                start_new_session=True,
            )
        except OSError as error:
            self._log.close()
            raise NodeError(f"{node} could not be started: {error}. {_locate.INSTALL}") from error
        self._input = cast(IO[bytes], self.process.stdin)
        self._output = cast(IO[bytes], self.process.stdout)
        try:
            greeting = self.receive()[0]
        except (EOFError, ValueError):
            log = self.stop()
            _locate.require_recent(node)
            raise NodeError(f"{node} could not run {script}. {log}".strip()) from None
        except BaseException:
            self.stop()
            raise
        if greeting["protocol"] != PROTOCOL:
            self.stop()
            raise NodeError(f"{script} is from Hartle {greeting['version']}. Install both from one release.")

    def send(self, text: bytes, numbers: bytes) -> None:
        self._input.write(_HEAD.pack(len(text), len(numbers)) + text + numbers)
        self._input.flush()

    def receive(self) -> tuple[Message, Numbers]:
        head = self._output.read(_HEAD.size)
        if len(head) < _HEAD.size:
            raise EOFError
        text, numbers = _HEAD.unpack(head)
        body = bytearray(text + numbers)
        if self._output.readinto(body) < len(body):  # type: ignore[attr-defined]
            raise EOFError
        return _decode(body[:text].decode())[0], np.frombuffer(body, "<f8", offset=text)

    def fate(self) -> str:
        status = self.process.returncode
        return f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"

    def stop(self) -> str:
        """Ends the process, and returns the last of what it wrote to standard error."""
        try:
            self.process.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
            self.process.wait(GRACE)
        except subprocess.TimeoutExpired:
            pass
        finally:
            self.process.kill()
            self.process.wait()
        self._log.seek(max(self._log.seek(0, os.SEEK_END) - 2000, 0))
        log = self._log.read().decode(errors="replace").strip()
        for file in (self._input, self._output, self._log):
            with contextlib.suppress(OSError):
                file.close()
        return log

    def disown(self) -> None:
        """After a fork: lets go of the pipes without a word, since the process still serves the parent."""
        for pipe in (self._input, self._output):
            pipe.raw.close()  # type: ignore[attr-defined]
        self._log.close()
        self.process.returncode = 0


_child: _Child | None = None
_lock = threading.RLock()
#: The reports and the matter that nothing refers to any more. The next request says so.
released: list[int] = []
_keys = random.Random()


def _running() -> _Child:
    global _child
    if _child is not None and _child.process.poll() is not None:
        dead, _child = _child, None
        dead.stop()
        warnings.warn(f"Hartle's Node process {dead.fate()}, and is started again.", HartleWarning, stacklevel=2)
    if _child is None:
        _child = _Child()
    return _child


def _await_answer(child: _Child) -> tuple[Message, Numbers]:
    shown = ""
    try:
        while "progress" in (answer := child.receive())[0]:
            shown = answer[0]["progress"].ljust(len(shown))
            print(f"\r{shown}", end="", file=sys.stderr, flush=True)
        return answer
    finally:
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)


def is_watched() -> bool:
    """Whether a person would see progress."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def _transmit(child: _Child, request: Message, arrays: Sequence[Numbers]) -> tuple[Message, Numbers]:
    global _child
    gone = [released.pop() for _ in range(len(released))]
    text = _encode({**request, "released": gone}).encode()
    numbers = b"".join([array.tobytes() for array in arrays])
    if len(numbers) >= 2**31:
        raise InputError("the arrays of one call may have at most 2 GiB. Make several calls.")
    try:
        child.send(text, numbers)
        return _await_answer(child)
    except (EOFError, OSError):
        _child = None
        log = child.stop()
        raise NodeError(
            f"Hartle's Node process {child.fate()} during this call. The next call starts a new one. {log}".strip()
        ) from None
    except BaseException as interruption:
        # The answer that is under way must not be taken for that of the next request.
        _child = None
        if (log := child.stop()) and isinstance(interruption, KeyboardInterrupt):
            interruption.args = (log,)
        raise


def _call_back(child: _Child, callback: Callback, names: list[str], columns: Numbers) -> tuple[Message, Numbers]:
    """Node waits for the values, and answers other requests meanwhile."""
    try:
        values = callback(names, columns)
    except BaseException:
        if child is _child:
            _transmit(child, {"ask": "failed"}, ())
        raise
    if child is not _child:
        raise NodeError("Hartle's Node process ended while your likelihood was running.")
    return _transmit(child, {"ask": "values"}, [values])


def exchange(
    request: Message, arrays: Sequence[Numbers] = (), callback: Callback | None = None
) -> tuple[Message, Numbers]:
    with _lock:
        child = _running()
        message, numbers = _transmit(child, request, arrays)
        while callback is not None and "draws" in message:
            message, numbers = _call_back(child, callback, message["draws"], numbers)
    if error := message.get("error"):
        raise _ERRORS.get(error["kind"], HartleError)(error["text"])
    return message, numbers


def new_key() -> int:
    """An object may be pickled into another process, so its number must not repeat there."""
    return _keys.getrandbits(52)


@atexit.register
def close() -> None:
    """Ends the Node process. This happens by itself when Python ends, and a later call starts a new one."""
    global _child
    child, _child = _child, None
    if child is not None:
        child.stop()


def _after_fork() -> None:
    global _child, _lock
    if _child is not None:
        _child.disown()
    _child, _lock = None, threading.RLock()
    _keys.seed()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
