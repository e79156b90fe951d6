"""A prism that bends out of its plane, as a tilted disk and its housing do.

Bending ties the mean axial displacement to a turn of the fibres through the width, and sweeps between the two would
crawl. So each step of that displacement is taken as Mindlin's plate would answer it. The solution is the same.
"""

from functools import cached_property

import numpy as np
import scipy.sparse as sp

from ...analytic.base.arrays import Indices, Mask, Reals
from .modes import ModalBody
from .sparse.cholesky import Factor, Pattern

_FINE = 3e-5
"""A node's shear stiffness over its bending stiffness, where the elements are about a fiftieth of the width."""


class Plate(ModalBody):
    """Its first axial mode is even over the width."""

    _plate: tuple[Factor, Indices] | None = None

    def axial(self, in_plane: Reals, last: Reals, pressed: Mask) -> Reals:
        image = super().axial(in_plane, last, pressed)
        factor, places = self._plate = self._plate or self._held_at(pressed)
        load = np.zeros(factor.pattern.size)
        load[places] = self._even_stiffness @ (image[0] - last[0])
        image[0] = last[0] + factor.solve(load)[places]
        return image

    @cached_property
    def _even_stiffness(self) -> sp.spmatrix:
        shear, _, guides = self._axial_parts
        return shear + guides

    def _held_at(self, pressed: Mask) -> tuple[Factor, Indices]:
        """The plate's factor, and where the axial unknowns are in that.

        A fibre cannot turn against what it presses on. The first sweep's contacts are near enough for all others.
        """
        z, width, matrices = self.width.z, self.width, self.matrices
        bending, shear = z @ width.mass @ z * matrices.in_plane, z @ width.stiffness @ z * matrices.shear_mass
        held = np.append(np.zeros(self.contacts.start, bool), pressed)
        if len(self.body.clamped):
            # The fine mesh around the patches is most of the nodes, and holding it changes a clamped plate little.
            held |= (shear.diagonal() < _FINE * bending.diagonal())[self._node_of_unknown]
        turns = np.flatnonzero(~held)
        expand = self._expand[:, turns]
        turning = expand.T.tocsr() @ (bending + shear) @ expand
        shearing = z @ width.coupling.T @ width.axial_modes[:, 0] * self._coupling[turns, self.axial_size :]
        rank = np.zeros(len(self.body.mesh.nodes), int)
        rank[self._free] = np.arange(self.axial_size)
        order = np.argsort(rank[np.append(self._node_of_unknown[turns], self._free)], kind="stable")
        blocks = [[turning, shearing], [shearing.T.tocsr(), self._even_stiffness]]
        matrix = sp.bmat(blocks, "csr")[order][:, order]
        pattern = Pattern(matrix)
        return pattern.factorise(pattern.values(matrix), compact=True)[0], np.argsort(order)[len(turns) :]
