"""Frictionless penalty contact, solved in the contact forces.

With f the nodal forces, H the bodies' compliance and q the rigid motions, the gap is g = g0 + H·f + B·q. A closed
point has f = −g/c for its penalty compliance c, and the rigid motions are in equilibrium: Bᵀf + load = k·q.
Arrays have a row for each node along the width and a column for each contact point of the section.
"""

from dataclasses import dataclass

import numpy as np

from ...analytic.base.arrays import Mask, Reals
from ...analytic.base.exceptions import SolveError
from .blocks import ContactBlock

_MOST_STEPS = 400
# A rigid motion that no closed point resists needs some spring to be solved for at all. This one takes a
# millionth of a millionth of the load.
_SLACK = 1e-12


@dataclass(frozen=True)
class ContactState:
    forces: Reals
    motions: Reals
    elastic: Reals
    """H·f, as the blocks have it."""
    closed: Mask
    steps: int


def solve_contact(
    blocks: list[tuple[slice, ContactBlock]], gaps: Reals, springs: Reals, load: Reals, closed: Mask
) -> ContactState:
    """Find the closed points by block pivoting from a first guess. A point with an infinite gap does not exist.

    All points in the wrong state switch at once. Where that stops reducing their number it can cycle, so only
    the last one switches until it falls again; that always ends for a positive definite H.
    """
    fewest, patience, slack, closed = closed.size + 1, 0, 0.0, closed & np.isfinite(gaps)
    for step in range(1, _MOST_STEPS + 1):
        parts = [block.condensed(closed[:, at], gaps[:, at]) for at, block in blocks]
        resistance = np.sum([part.resistance for part in parts], axis=0)
        slack = np.maximum(slack, _SLACK * np.diag(resistance[:, 1:]))
        stiffness = resistance[:, 1:] + np.diag(springs + np.maximum(slack, 1e-12))
        motions = np.linalg.solve(stiffness, load - resistance[:, 0])
        forces, elastic = np.concatenate([part.respond(motions) for part in parts], axis=-1)
        rigid = np.hstack([block.opening(motions) for _, block in blocks])
        rounding = 1e-9 * np.abs(elastic).max()
        wrong = np.where(closed, forces < -1e-10 * forces.max(), gaps + elastic + rigid < -rounding)
        count = int(wrong.sum())
        if count == 0:
            return ContactState(
                np.where(forces > 1e-10 * forces.max(), forces, 0), motions, elastic, closed, step
            )
        fewest, patience = (count, 12) if count < fewest else (fewest, patience - 1)
        if patience < 0:
            wrong.ravel()[np.flatnonzero(wrong)[:-1]] = False
        closed = closed ^ wrong
    raise SolveError(f"The set of touching points did not settle in {_MOST_STEPS} steps.")
