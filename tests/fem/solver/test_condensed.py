"""Inverting groups of contacts apart gives what inverting them together does."""

import numpy as np
import pytest
from scipy.linalg import block_diag

from cyclofem.fem.solver.condensed import ModalCompliance


def stiffness(rng, sizes, coupling=0.0):
    """Positive definite, with blocks whose neighbours are coupled by about this share."""
    blocks = [(each := rng.normal(size=(size, size))) @ each.T / size + np.eye(size) for size in sizes]
    return block_diag(*blocks) + coupling * np.eye(sum(sizes), k=20) + coupling * np.eye(sum(sizes), k=-20)


@pytest.mark.parametrize(("splits", "groups"), [(True, [1, 1, 3, 3, 6]), (False, [1] * 5)])
def test_the_displacements_are_those_of_the_whole_matrices(splits, groups):
    rng = np.random.default_rng(0)
    modes = [
        stiffness(rng, [100]),
        stiffness(rng, [70, 30], 1e-2),
        stiffness(rng, [70, 30], 1e-4),
        stiffness(rng, [70, 30], 1e-10),
        stiffness(rng, [10, 35, 25, 30]),
    ]
    contacts, forces = np.arange(100), rng.normal(size=(5, 100))
    compliance, counts = ModalCompliance([contacts], splits=splits), []
    for mode in modes:
        compliance.add_mode([np.triu(mode[np.ix_(block, block)]) for block in compliance.blocks])
        counts.append(len(compliance.groups))
    assert counts == groups
    assert len(compliance.blocks) == (4 if splits else 1)
    exact = [np.linalg.solve(mode, load[contacts]) for mode, load in zip(modes, forces, strict=True)]
    assert compliance.moved(forces)[:, contacts] == pytest.approx(np.array(exact), abs=1e-8)
