"""A body's compliance at its contacts, mode by mode, from the stiffness that is condensed onto them.

A mode dies out within about its wavelength along the width. So in the high modes a body's contacts fall into small
groups, such as one pin's, that do not feel each other and are inverted apart.
"""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from scipy.linalg import lapack

from ...analytic.base.arrays import Indices, Reals
from ...analytic.base.exceptions import SolveError

_UNFELT = 1e-6
"""A coupling of two contacts, over the mean of their own stiffnesses. It is a tenth of the sweeps' tolerance."""
_FEW = 60
"""So many contacts are not worth splitting."""


@dataclass
class Group:
    """Contacts that feel no others in a run of modes."""

    contacts: Indices
    place: slice
    """Among those of its island."""
    first_mode: int
    compliances: list[Reals] = field(default_factory=list)

    @property
    def modes(self) -> slice:
        return slice(self.first_mode, self.first_mode + len(self.compliances))


class ModalCompliance:
    """An island is the contacts of one connected part. Without `splits`, each stays one group."""

    def __init__(self, islands: list[Indices], *, splits: bool) -> None:
        self.islands, self._splits, self._modes = islands, splits, 0
        self._latest = [[Group(own, slice(0, len(own)), 0)] for own in islands]
        self._earlier: list[Group] = []

    @property
    def groups(self) -> list[Group]:
        return [*self._earlier, *(group for island in self._latest for group in island)]

    def add_mode(self, stiffnesses: list[Reals]) -> None:
        """The next one's upper triangle, for each island."""
        for island, upper in zip(self._latest, stiffnesses, strict=True):
            island[:] = [part for group in island for part in self._parts(group, upper)]
            for group in island:
                group.compliances.append(_inverse(upper[group.place, group.place]))
        self._modes += 1

    def moved(self, forces: Reals) -> Reals:
        """The displacements under forces that have a row for each mode."""
        moved = np.empty(forces.shape)
        for group in self.groups:
            loads = forces[group.modes, group.contacts]
            moved[group.modes, group.contacts] = list(map(np.dot, group.compliances, loads))
        return moved

    def _parts(self, group: Group, upper: Reals) -> list[Group]:
        if not (self._splits and self._modes and len(group.contacts) > _FEW):
            return [group]
        ends, start = _uncoupled_runs(upper[group.place, group.place]), group.place.start
        if len(ends) == 2:
            return [group]
        self._earlier.append(group)
        return [
            Group(group.contacts[low:high], slice(start + low, start + high), self._modes)
            for low, high in pairwise(ends)
        ]


def _uncoupled_runs(upper: Reals) -> list[int]:
    """The bounds of the blocks along a matrix's diagonal."""
    own, count = np.sqrt(np.abs(np.diag(upper))), len(upper)
    coupled = np.abs(upper) >= _UNFELT * np.outer(own, own)
    reach = np.maximum.accumulate(count - coupled[:, ::-1].argmax(axis=1))
    return [0, *reach[reach == np.arange(1, count + 1)].tolist()]


def _inverse(upper: Reals) -> Reals:
    """Of a symmetric matrix, from its upper triangle."""
    factor, failed = lapack.dpotrf(upper.T, lower=True, overwrite_a=True)
    if failed:
        raise SolveError("A stiffness matrix is singular: part of the mesh is not held.")
    inverse, _ = lapack.dtrtri(factor, lower=True, overwrite_c=True)
    return np.asarray(inverse.T @ inverse)
