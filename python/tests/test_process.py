import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import hartle
from hartle import _bridge

pytestmark = pytest.mark.skipif(os.name == "nt", reason="it needs POSIX signals")
#: One call of the solver, which never looks up from its work.
LONG = {"count": 3_000_000, "tolerance": 1e-9}


def radius(mass):
    return hartle.stars(mass=mass, quiet=True).radius[0]


def node():
    radius(1.4)
    return _bridge._child.process


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return state[:1] not in ("", "Z")


def test_one_process_serves_every_call_and_thread():
    first, masses = node(), [1 + 0.02 * i for i in range(40)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(radius, masses)) == list(map(radius, masses))
    assert node() is first


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_fork_gets_its_own():
    first = node()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(radius, [1.2, 1.8]) == [radius(1.2), radius(1.8)]
    assert node() is first


@pytest.mark.parametrize("work", [lambda: hartle.stars(**LONG), lambda: hartle.ensemble(count=10**6)])
def test_ctrl_c_cancels(work, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    process, expected = node(), radius(1.4)
    # A shell has its background jobs ignore the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        work()
    assert process.returncode not in (None, -signal.SIGKILL)
    assert radius(1.4) == expected


def test_a_dead_process_is_reported_and_replaced():
    process, expected = node(), radius(1.4)
    process.kill()
    process.wait()
    with pytest.warns(hartle.HartleWarning, match="was killed by signal 9, and is started again"):
        assert radius(1.4) == expected
    threading.Timer(0.3, node().kill).start()
    with pytest.raises(hartle.NodeError, match="during this call"):
        hartle.stars(**LONG)
    assert radius(1.4) == expected


@pytest.mark.parametrize("then", ["pass", "time.sleep(100)", f"hartle.stars(**{LONG})"])
def test_none_is_left_behind(then):
    script = f"import time, hartle; hartle.eos_list(); print(hartle._bridge._child.process.pid, flush=True); {then}"
    with subprocess.Popen([sys.executable, "-c", script], cwd=Path(__file__).parents[1], stdout=subprocess.PIPE) as run:
        pid = int(run.stdout.readline())
        time.sleep(0.3)
        run.kill()
    deadline = time.monotonic() + 10
    while is_running(pid) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_running(pid)


def test_a_missing_or_old_node_says_what_to_install(tmp_path, monkeypatch):
    hartle.close()
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(hartle.NodeError, match=r"was not found\. Install Node\.js 20 or later"):
        hartle.stars()
    (tmp_path / "node").write_text('#!/bin/sh\n[ "$1" = --version ] && echo v12.22.0\n')
    (tmp_path / "node").chmod(0o755)
    with pytest.raises(hartle.NodeError, match=r"v12\.22\.0, which is too old"):
        hartle.stars()
