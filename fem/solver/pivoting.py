"""Frictionless penalty contact, solved in the contact forces.

With f the nodal forces, H the bodies' compliance and q the rigid motions, the gap is g = g0 + H·f + B·q. A closed
point has f = −g/c for its penalty compliance c, and the rigid motions are in equilibrium: Bᵀf + load = k·q.
Arrays have a row for each node along the width and a column for each contact point of the section.
"""

from dataclasses import dataclass

import numpy as np

from ...analytic.base.arrays import Mask, Reals
from ...analytic.base.exceptions import SolveError
from .blocks import Condensed, ContactBlock

_MOST_STEPS = 400
_HOLD = 1e-6
"""A rigid motion that no closed point resists needs some spring to be solved for at all. This is its share of the most
resistance seen. Its far end follows the motion until it carries nothing."""
_FIRM_HOLDS = 1e-2, 1e-3, 1e-4, 1e-5
"""Those that come before it where it alone will not do."""
_LEFT_ON_HOLDS = 1e-10
_PATIENCE = 4
"""Steps without a gain."""


@dataclass(frozen=True)
class ContactState:
    forces: Reals
    motions: Reals
    elastic: Reals
    """H·f, as the blocks have it."""
    closed: Mask
    steps: int


def solve_contact(
    blocks: list[tuple[slice, ContactBlock]],
    gaps: Reals,
    springs: Reals,
    load: Reals,
    closed: Mask,
    motions: Reals | None = None,
) -> ContactState:
    """Find the closed points by block pivoting from a first guess. A point with an infinite gap does not exist.

    A loose part that loses its last few points on one side flies off, and takes the iteration with it. If the points
    do not settle, they are found again with the rigid motions held firmly, and then let go by stages.
    """
    pivoting, closed = _Pivoting(blocks, gaps, springs, load), closed & np.isfinite(gaps)
    motions = np.zeros(len(springs)) if motions is None else motions
    if state := pivoting.settle(closed, motions, _HOLD, persist=False):
        return state
    for hold in (*_FIRM_HOLDS, _HOLD):
        if (state := pivoting.settle(closed, motions, hold, persist=True)) is None:
            raise SolveError(f"The set of touching points did not settle in {_MOST_STEPS} steps.")
        closed, motions = state.closed, state.motions
    assert state
    return state


class _Pivoting:
    def __init__(
        self, blocks: list[tuple[slice, ContactBlock]], gaps: Reals, springs: Reals, load: Reals
    ) -> None:
        self._blocks, self._gaps, self._springs, self._load = blocks, gaps, springs, load
        self._resistance, self._steps = np.zeros(len(springs)), 0

    def settle(self, closed: Mask, held_at: Reals, hold: float, *, persist: bool) -> ContactState | None:
        """All points in the wrong state switch at once. Where that stops reducing their number, it gives up.

        To `persist` is then to open points before closing any, and at last to switch one at a time. That always ends
        for a positive definite H.
        """
        fewest, idle, parts = closed.size + 1, 0, self._condensed(closed)
        for _ in range(_MOST_STEPS):
            state, wrong = self._step(parts, closed, held_at, hold)
            count = int(wrong.sum())
            if count == 0:
                on_holds = hold * np.sqrt(self._resistance) * np.abs(state.motions - held_at)
                if hold > _HOLD or on_holds.max() <= _LEFT_ON_HOLDS * np.sqrt(
                    np.abs(state.forces * state.elastic).sum()
                ):
                    return state
                fewest, held_at = closed.size + 1, state.motions
                continue
            fewest, idle = (count, 0) if count < fewest else (fewest, idle + 1)
            if idle > _PATIENCE and not persist:
                return None
            if idle > 6 * _PATIENCE:
                wrong.ravel()[np.flatnonzero(wrong)[:-1]] = False
            elif idle > _PATIENCE and (wrong & closed).any():
                wrong &= closed
            closed = closed ^ wrong
            parts = self._condensed(closed)
        return None

    def _condensed(self, closed: Mask) -> list[Condensed]:
        self._steps += 1
        return [block.condensed(closed[:, at], self._gaps[:, at]) for at, block in self._blocks]

    def _step(
        self, parts: list[Condensed], closed: Mask, held_at: Reals, hold: float
    ) -> tuple[ContactState, Mask]:
        """The solution with these points closed, and the points that it contradicts."""
        resistance = np.sum([part.resistance for part in parts], axis=0)
        self._resistance = np.maximum(self._resistance, np.diag(resistance[:, 1:]))
        holds = np.maximum(hold * self._resistance, 1e-12)
        stiffness = resistance[:, 1:] + np.diag(self._springs + holds)
        motions = np.linalg.solve(stiffness, self._load - resistance[:, 0] + holds * held_at)
        forces, elastic = np.concatenate([part.respond(motions) for part in parts], axis=-1)
        gaps = self._gaps + elastic + np.hstack([block.opening(motions) for _, block in self._blocks])
        least_force, least_gap = 1e-10 * forces.max(), 1e-9 * np.abs(elastic).max()
        wrong = np.where(closed, forces < -least_force, gaps < -least_gap)
        return ContactState(
            np.where(forces > least_force, forces, 0), motions, elastic, closed, self._steps
        ), wrong
