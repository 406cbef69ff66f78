"""Seeded chains whose draws do not depend on the number of threads."""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Self, TypeVar

import numpy as np
from numpy.random import Generator
from pydantic import Field, model_validator

from olg.parameters import Parameters
from olg.threads import thread_count

Job = TypeVar("Job")
Answer = TypeVar("Answer")

FEWEST_KEPT = 20


class SamplerSettings(Parameters):
    """The length and the seed of the Markov chains."""

    seed: int = Field(1, ge=0, le=2**63 - 1, description="The same seed gives the same draws on any number of threads.")
    chains: int = Field(4, ge=1, le=64, description="Independent chains.")
    sweeps: int = Field(6000, ge=FEWEST_KEPT, le=10_000_000, description="Sweeps of each chain, burn-in included.")
    burn_in: int = Field(1000, ge=0, le=10_000_000, description="Sweeps discarded at the start of each chain.")
    thinning: int = Field(5, ge=1, le=10_000, description="One sweep in this many is kept.")

    @property
    def kept(self) -> int:
        """Draws kept from each chain: the last of every `thinning` sweeps after the burn-in."""
        return (self.sweeps - self.burn_in) // self.thinning

    @model_validator(mode="after")
    def _enough_draws(self) -> Self:
        if self.kept < FEWEST_KEPT:
            raise ValueError(
                f"sweeps = {self.sweeps}, burn_in = {self.burn_in} and thinning = {self.thinning} keep "
                f"{max(self.kept, 0)} draws of each chain, and at least {FEWEST_KEPT} are needed. Raise sweeps."
            )
        return self


def random_stream(seed: int, *labels: str | int) -> Generator:
    """The independent stream that belongs to a seed and labels such as a series' name and a chain's number."""
    digest = hashlib.sha256("\0".join(map(str, labels)).encode()).digest()
    return np.random.Generator(np.random.SFC64([int.from_bytes(digest, "little"), seed]))


def in_parallel(work: Callable[[Job], Answer], jobs: Iterable[Job]) -> Iterator[Answer]:
    """Yield `work(job)` in the jobs' order, computed on the threads available. Give each job its own stream."""
    pool = ThreadPoolExecutor(thread_count())
    try:
        yield from pool.map(work, jobs)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def run_chains(chain: Callable[[Generator], Answer], settings: SamplerSettings, *labels: str | int) -> list[Answer]:
    """Call `chain` once for each of the chains, each with its own stream."""
    streams = [random_stream(settings.seed, *labels, number) for number in range(settings.chains)]
    return list(in_parallel(chain, streams))
