"""A crowned or tilted 3D position against a plain one, at two crank angles and after the libraries have loaded."""

from measure import print_machine, timed
from threadpoolctl import threadpool_limits

from cyclofem.analytic import change_design
from cyclofem.fem import solve_position
from cyclofem.pipeline import load_design

CHANGES = {
    "Plain": {},
    "Crowned by 5 µm": {"modification.crowning_mm": 0.005},
    "Tilted by 1′": {"errors.tilt_arcmin": 1.0},
}


def seconds(design):
    return sum(timed(lambda at=angle: solve_position(design, at), 2) for angle in (0, 60)) / 2


print_machine()
threadpool_limits(1)
print(f"| Example | {' | '.join(CHANGES)} |\n| --- | --: | --: | --: |")
for name in ("contact-study", "modification-study", "rv40e"):
    plain, *others = (seconds(change_design(load_design(name), changes)) for changes in CHANGES.values())
    print(f"| {name} | {plain:.2f} s | {' | '.join(f'×{each / plain:.1f}' for each in others)} |", flush=True)
