"""Long work in a child process, so that it can be stopped and never slows down a server.

The parent sends one pickled piece of work, and closes the pipe to say "stop". The child answers
with pickled findings. If the parent dies, the pipe closes too.
"""

import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

from ptsched.algorithms.options import Options
from ptsched.errors import InputError
from ptsched.instance import Instance
from ptsched.solve import run

Emit: TypeAlias = Callable[[Any], None]
Work: TypeAlias = Callable[[Emit, Callable[[], bool]], None]  # takes `emit` and `should_stop`

AT_ONCE = max(2, (os.cpu_count() or 1) // 2)
_GRACE = 120  # seconds beyond its own limit, after which a child is ended
_slots = threading.BoundedSemaphore(AT_ONCE)


class Task:
    """`findings` grows while the work runs. `error` says what went wrong, if anything did."""

    def __init__(self, work: Work, seconds: float) -> None:
        if not _slots.acquire(blocking=False):
            raise InputError(
                f"This server is already running {AT_ONCE} searches, which is its limit. "
                "Try again in a moment."
            )
        self.findings: list[Any] = []
        self.error = ""
        self.seconds, self._began = seconds, time.monotonic()
        self._ended = math.inf
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._supervise, args=[work], daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def elapsed(self) -> float:
        return min(time.monotonic(), self._ended) - self._began

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    def stop(self) -> None:
        self._stop.set()

    def _supervise(self, work: Work) -> None:
        try:
            # Started in the package's parent, the child imports this very copy of ptsched.
            command, home = [sys.executable, "-m", __name__], Path(__file__).parents[1]
            pipe = subprocess.PIPE
            with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=home) as child:
                self._converse(child, work)
        except OSError as error:
            self.error = f"The work could not run: {error.strerror}."
        finally:
            self._ended = time.monotonic()
            _slots.release()

    def _converse(self, child: subprocess.Popen[bytes], work: Work) -> None:
        assert child.stdin is not None
        listener = threading.Thread(target=self._listen, args=[child], daemon=True)
        listener.start()
        pickle.dump(work, child.stdin)
        child.stdin.flush()
        self._stop.wait(self.seconds + _GRACE / 2)
        child.stdin.close()
        listener.join(_GRACE / 2)
        if listener.is_alive():
            child.kill()
            listener.join()
        if child.wait():
            self.error = "The work ended early, perhaps for lack of time or memory."

    def _listen(self, child: subprocess.Popen[bytes]) -> None:
        assert child.stdout is not None
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                if isinstance(finding := pickle.load(child.stdout), InputError):
                    self.error = str(finding)
                else:
                    self.findings.append(finding)
        self._stop.set()


def search(
    instance: Instance,
    algorithm: str,
    seconds: float,
    seed: int,
    emit: Emit,
    should_stop: Callable[[], bool],
) -> None:
    """Work that finds a Progress for each improvement, and last the Result."""
    emit(run(instance, algorithm, Options(seconds, seed, None, emit, should_stop)))


def drain(
    experiment: Callable[[], Iterator[Any]],
    seconds: float,
    emit: Emit,
    should_stop: Callable[[], bool],
) -> None:
    """Work that finds what an experiment yields."""
    deadline = time.monotonic() + seconds
    for finding in experiment():
        if finding is not None:
            emit(finding)
        if should_stop() or time.monotonic() > deadline:
            return


def _child() -> None:
    if sys.platform != "win32":
        os.nice(10)
    work, stop = pickle.load(sys.stdin.buffer), threading.Event()

    def await_stop() -> None:
        os.read(sys.stdin.fileno(), 1)
        stop.set()

    def emit(finding: Any) -> None:
        pickle.dump(finding, sys.stdout.buffer)
        sys.stdout.buffer.flush()

    threading.Thread(target=await_stop, daemon=True).start()
    try:
        work(emit, stop.is_set)
    except InputError as error:
        emit(error)


if __name__ == "__main__":
    with suppress(BrokenPipeError, EOFError, KeyboardInterrupt):  # the parent is going
        _child()
