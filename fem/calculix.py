"""Running CalculiX on a deck and reading its answer, for comparisons."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

from ..analytic.exceptions import InputError, SolveError

_NUMBER = r"[-+]?\d\.\d+E[-+]\d+"


class CalculixResult(NamedTuple):
    """At the end of the last step. Forces are those of the deck, so half the whole in a half model."""

    rotation: float
    torque: float
    pin_forces: dict[tuple[int, int], float]
    """By disk and pin, each counted from 0."""


def run_calculix(deck: Path, threads: int = 1) -> CalculixResult:
    """Solve a deck from `write_deck` in its own folder."""
    program = shutil.which("ccx")
    if program is None:
        raise InputError(
            "CalculiX's ccx is not on the PATH. On Debian or Ubuntu: sudo apt-get install calculix-ccx"
        )
    environment = os.environ | {"OMP_NUM_THREADS": str(threads)}
    done = subprocess.run(
        [program, "-i", deck.stem],
        cwd=deck.parent,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    return read_calculix(deck, done.stdout)


def read_calculix(deck: Path, log: str) -> CalculixResult:
    """The answer beside a deck that CalculiX has solved, given what it printed."""
    if "*ERROR" in log or "Job finished" not in log:
        raise SolveError(f"CalculiX failed on {deck}:\n{log[-800:]}")
    text = deck.with_suffix(".dat").read_text()
    rotation, torque = (
        float(re.findall(rf"{heading} \(.*CARRIER.*\s+\d+\s+({_NUMBER})", text)[-1])
        for heading in ("displacements", "forces")
    )
    pairs = re.findall(
        rf"slave set D_PIN(\d+)_(\d+),.*?\(fx,fy,fz\).*?({_NUMBER})\s+({_NUMBER})", text, re.DOTALL
    )
    forces = {(int(disk) - 1, int(pin)): abs(complex(float(x), float(y))) for pin, disk, x, y in pairs}
    return CalculixResult(rotation, torque, forces)
