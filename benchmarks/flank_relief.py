"""A crowned or tilted 3D position against a plain one, at two crank angles and after the libraries have loaded."""

from functools import partial

import numpy as np
from measure import print_machine, timed
from threadpoolctl import threadpool_limits

from cyclofem.analytic import change_design
from cyclofem.fem import solve_position
from cyclofem.pipeline import load_design

CHANGES = {
    "Plain": {},
    "Crowned by 5 µm": {"modification.crowning_mm": 0.005},
    "Tilted by 1′": {"errors.tilt_arcmin": 1.0},
    "Tilted by 3′": {"errors.tilt_arcmin": 3.0},
}


def seconds(name):
    """For each change, the least of three runs in turn, so that a busy spell of the machine hits all alike."""
    designs = [change_design(load_design(name), changes) for changes in CHANGES.values()]
    cases = [partial(solve_position, design, angle) for design in designs for angle in (0, 60)]
    runs = [[timed(case) for case in cases] for _ in range(3)]
    return np.min(runs, axis=0).reshape(len(designs), -1).mean(axis=1)


print_machine()
threadpool_limits(1)
print(f"| Example | {' | '.join(CHANGES)} |\n| --- |{' --: |' * len(CHANGES)}")
for name in ("contact-study", "modification-study", "rv40e"):
    plain, *others = seconds(name)
    print(f"| {name} | {plain:.2f} s | {' | '.join(f'×{each / plain:.1f}' for each in others)} |", flush=True)
