"""The public `Estimate`: the predicted time and memory of a run, as a dry run gives them."""

from dataclasses import dataclass, replace

from rootcount.system.memory import size_text
from rootcount.system.notes import counted, duration

_MOST_LISTED = 8


@dataclass(frozen=True, repr=False)
class Estimate:
    """The time, memory and output size that `dry_run` predicts. It prints as a short report.

    >>> import networkx as nx, rootcount as rc
    >>> estimate = rc.dry_run(rc.census, nx.petersen_graph(), order=4, per="edge")
    >>> estimate.rows, estimate.columns, estimate.output_bytes
    (15, 12, 1440)
    """

    #: The time of the run in seconds, with any compiling that is still to do.
    seconds: float
    #: Whether `seconds` is only a lower bound, because some vertex was too slow to time in full.
    at_least: bool
    #: The number of threads that would count.
    threads: int
    #: The peak memory in bytes.
    memory_bytes: int
    #: The size of the temporary file, if intermediate tables have to go to disk.
    temporary_bytes: int
    #: The number of rows in the result. For tuples of roots, it is an estimate.
    rows: int
    #: The number of columns in the result.
    columns: int
    #: The share of the counting time of each atom (an indivisible subpattern), largest first.
    atoms: dict[str, float]
    #: The part of `seconds` that is compiling. Code that compiles quickly is already cached.
    compiling_seconds: float = 0.0
    #: How the engine chose to count, in words, such as "products of matrices".
    method: str = "loops"

    def repeated(self, times: float) -> "Estimate":
        """The estimate for repeating this run `times` times, with compiling counted only once."""
        counting = self.seconds - self.compiling_seconds
        return replace(self, seconds=self.compiling_seconds + counting * times)

    @property
    def output_bytes(self) -> int:
        """The size of the result in bytes, at 64 bits per count."""
        return 8 * self.rows * self.columns

    def __repr__(self) -> str:
        shape = f"{counted(self.rows, 'row')} x {counted(self.columns, 'column')}"
        time = f"{'at least' if self.at_least else 'about'} {duration(self.seconds)}"
        parked = f", and {size_text(self.temporary_bytes)} in a temporary file"
        memory = size_text(self.memory_bytes) + (parked if self.temporary_bytes else "")
        compiling = f", of which {duration(self.compiling_seconds)} to compile, this once"
        lines = [
            f"time    {time} on {counted(self.threads, 'thread')}"
            + (compiling if self.compiling_seconds else ""),
            f"memory  about {memory}",
            f"output  {shape}, {size_text(self.output_bytes)} as 64-bit integers",
            f"method  {self.method}",
            f"atoms   {len(self.atoms)}, with their shares of the counting time",
        ]
        shares = list(self.atoms.items())
        if others := shares[_MOST_LISTED:]:
            shares[_MOST_LISTED:] = [(f"{len(others)} more", sum(share for _, share in others))]
        return "\n".join(lines + [f"{share:12.1%}  {atom}" for atom, share in shares])
