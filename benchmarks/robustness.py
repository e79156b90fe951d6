"""A hundred seeded random drives in 3D at draft quality. Exits with 1 unless at least 98 give a result."""

import statistics
import sys
import time
from pathlib import Path

import loky

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from random_designs import random_design

from cyclofem.analytic import InputError, SolveError
from cyclofem.fem import solve_position


def attempt(design, crank_deg):
    """Any other exception is a fault, and ends the benchmark."""
    start = time.perf_counter()
    try:
        return solve_position(design, crank_deg, "3d", "draft").checks, time.perf_counter() - start
    except (InputError, SolveError) as refusal:
        return str(refusal), time.perf_counter() - start


seeds = range(*map(int, sys.argv[1:])) if sys.argv[1:] else range(100)
with loky.ProcessPoolExecutor(
    2, env={"OPENBLAS_NUM_THREADS": "1", "LOKY_MAX_MEMORY_LEAK_SIZE": "1e12"}
) as pool:
    futures = [pool.submit(attempt, *random_design(seed)) for seed in seeds]
    outcomes, seconds = zip(*(future.result() for future in futures), strict=True)
for seed, outcome in zip(seeds, outcomes, strict=True):
    if isinstance(outcome, str):
        print(f"Seed {seed} was refused: {outcome}")
checks = [outcome for outcome in outcomes if not isinstance(outcome, str)]
print(
    f"{len(checks)} results of {len(seeds)}; median {statistics.median(seconds):.1f} s, longest {max(seconds):.0f} s"
)
print(
    f"Worst torque balance {max(c.torque_balance for c in checks):.0e}; most meshes {max(c.meshes for c in checks)}"
)
sys.exit(len(checks) < 0.98 * len(seeds))
