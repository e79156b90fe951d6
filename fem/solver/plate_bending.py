"""A floating prism that bends out of its plane, as a tilted disk does.

Bending ties the mean axial displacement to a turn of the fibres through the width, and sweeps between the two would
crawl. So each step of that displacement is taken as Mindlin's plate would answer it. The solution is the same.
"""

from functools import cached_property

import numpy as np
import scipy.sparse as sp

from ...analytic.base.arrays import Indices, Reals
from .modes import ModalBody
from .sparse.cholesky import Factor, Pattern


class Plate(ModalBody):
    """Its first axial mode is even over the width."""

    def axial(self, in_plane: Reals, last: Reals) -> Reals:
        image = super().axial(in_plane, last)
        factor, places = self._plate
        load = np.zeros(factor.pattern.size)
        load[places] = self._even_stiffness @ (image[0] - last[0])
        image[0] = last[0] + factor.solve(load)[places]
        return image

    @cached_property
    def _even_stiffness(self) -> sp.spmatrix:
        shear, _, guides = self._axial_parts
        return shear + guides

    @cached_property
    def _plate(self) -> tuple[Factor, Indices]:
        """Its factor, and where the axial unknowns are in that. The contacts are held, so no step is too long."""
        z, width, matrices, inner = self.width.z, self.width, self.matrices, self.contacts.start
        expand = self._expand[:, :inner]
        turning = (
            expand.T
            @ (z @ width.mass @ z * matrices.in_plane + z @ width.stiffness @ z * matrices.shear_mass)
            @ expand
        )
        shearing = z @ width.coupling.T @ width.axial_modes[:, 0] * self._coupling[:inner, self.axial_size :]
        rank = np.zeros(len(self.body.mesh.nodes), int)
        rank[self._free] = np.arange(self.axial_size)
        order = np.argsort(rank[np.append(self._node_of_unknown[:inner], self._free)], kind="stable")
        matrix = sp.bmat([[turning, shearing], [shearing.T, self._even_stiffness]], "csr")[order][:, order]
        pattern = Pattern(matrix)
        return pattern.factorise(pattern.values(matrix))[0], np.argsort(order)[inner:]
