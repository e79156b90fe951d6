"""A crowned or tilted 3D position against a plain one, at two crank angles and after the libraries have loaded."""

from functools import partial

import numpy as np
from measure import print_machine, timed

from cyclofem.analytic import change_design
from cyclofem.fem import solve_position
from cyclofem.pipeline import load_design
from cyclofem.pipeline.inputs.design_file import example_names

CHANGES = {
    "Plain": {},
    "Crowned by 5 µm": {"modification.crowning_mm": 0.005},
    "Tilted by 1′": {"errors.tilt_arcmin": 1.0},
    "Tilted by 3′": {"errors.tilt_arcmin": 3.0},
}
ANGLES = 0, 60


def measured(name):
    """For each change, its seconds, its unknowns and whether it is preloaded.

    The changes run in turn, and their means count: the least would favour a short run, which can miss a busy spell.
    """
    designs = [change_design(load_design(name), changes) for changes in CHANGES.values()]
    cases = [partial(solve_position, design, angle) for design in designs for angle in ANGLES]
    results = [case() for case in cases]
    seconds = np.mean([[timed(case) for case in cases] for _ in range(2)], axis=0)
    figures = [
        (time, result.checks.unknowns, any("preloaded" in text for text in result.warnings))
        for time, result in zip(seconds, results, strict=True)
    ]
    return np.reshape(figures, (len(designs), len(ANGLES), 3)).mean(axis=1)


print_machine()
print(f"| Example | {' | '.join(CHANGES)} | Unknowns at 3′ |\n| --- |{' --: |' * (len(CHANGES) + 1)}")
for name in example_names():
    (plain, unknowns, _), *others = measured(name)
    cells = [f"×{seconds / plain:.1f}{' †' * bool(preloaded)}" for seconds, _, preloaded in others]
    print(f"| {name} | {plain:.2f} s | {' | '.join(cells)} | ×{others[-1][1] / unknowns:.1f} |", flush=True)
