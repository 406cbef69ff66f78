"""Solve points in processes on this machine."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Generator, Mapping
from concurrent.futures import FIRST_COMPLETED, wait
from typing import Any

from experiments.model import Scenario
from experiments.scenario_files import from_plain_values, plain_values
from experiments.sweeps.worker import Record, attempt, failure

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")

Finished = Generator[tuple[str, Record], None, None]

_warm_start: Any = None


def solve_locally(scenarios: Mapping[str, Scenario], warm_start: Any, workers: int) -> Finished:
    """Yield points as they finish. If a process dies, the points it may have held are tried again, each alone."""
    if min(workers, len(scenarios)) <= 1:
        yield from ((key, attempt(scenario, warm_start)[0]) for key, scenario in scenarios.items())
        return
    waiting = deque(scenarios.items())
    while waiting:
        for key in (yield from _until_broken(waiting, warm_start, min(workers, len(waiting)))):
            if (yield from _until_broken(deque([(key, scenarios[key])]), warm_start, 1)):
                yield key, failure("crashed", "The process that solved this point died; it may have run out of memory.")


def _until_broken(
    waiting: deque[tuple[str, Scenario]], warm_start: Any, workers: int
) -> Generator[tuple[str, Record], None, list[str]]:
    """Work off `waiting`; returns the points that were under way if a process died."""
    from loky import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(workers, env=ONE_THREAD, initializer=_start, initargs=(warm_start, os.getpid()))
    running: dict[Any, str] = {}
    try:
        while waiting or running:
            while waiting and len(running) < 2 * workers:
                key, scenario = waiting[0]
                running[pool.submit(_solve, plain_values(scenario))] = key
                waiting.popleft()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                record = future.result()
                yield running.pop(future), record
    except BrokenProcessPool:
        pass
    finally:
        pool.shutdown(kill_workers=bool(running))
    return list(running.values())


def _start(warm_start: Any, parent: int) -> None:
    global _warm_start
    _warm_start = warm_start
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    if os.name == "posix":
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def _solve(values: dict[str, Any]) -> Record:
    return attempt(from_plain_values(values), _warm_start)[0]
