"""Contact between crack faces: exactly, from the Green's function, or by the proportional rule."""

from dataclasses import dataclass

import numpy as np

from wfcore.problem.arrays import Bools, Floats, Ints
from wfcore.problem.errors import SolverError

_ROUNDING = 1e-10
_PATIENCE = 6  # block exchanges without progress, before single ones take over
_PIVOTS_PER_CELL = 50


@dataclass(frozen=True, eq=False)
class FaceContact:
    """Finds p >= 0 with opening = compliance (stress + p) >= 0, and one of the two zero on each cell."""

    compliance: Floats
    stiffness: Floats

    @staticmethod
    def of(compliance: Floats) -> "FaceContact":
        return FaceContact(compliance, np.linalg.inv(compliance))

    def pressure(self, free_opening: Floats, positions: Floats) -> Floats:
        """One row per position. Neighbouring rows should be alike, since each starts from the last."""
        shut_pressure = -free_opening @ self.stiffness.T
        is_open, is_shut = (free_opening >= 0).all(axis=1), (shut_pressure >= 0).all(axis=1)
        pressure = np.where(np.expand_dims(is_shut, 1), shut_pressure, 0.0)
        closed, previous = np.empty(0, dtype=bool), -2
        for row in np.flatnonzero(~is_open & ~is_shut):
            if row != previous + 1:
                closed = (free_opening[row] < 0) & (shut_pressure[row] > 0)
            pressure[row], closed = self._pivot(free_opening[row], shut_pressure[row], closed, positions[row])
            previous = int(row)
        return pressure

    def _pivot(self, free: Floats, shut: Floats, closed: Bools, position: float) -> tuple[Floats, Bools]:
        """Block principal pivoting, with Murty's one-at-a-time rule as the safeguard against cycling."""
        count = len(free)
        slack = -_ROUNDING * np.abs(shut).max()
        self_compliance = self.compliance.diagonal()
        fewest, patience = count + 1, _PATIENCE
        opening: Floats
        for _ in range(_PIVOTS_PER_CELL * count):
            shut_cells = closed.nonzero()[0]
            # Solve for whichever is the fewer: the pressures or the openings.
            if 2 * len(shut_cells) <= count:
                pressure = _partial_solve(self.compliance, shut_cells, free)
                opening = free + self.compliance @ pressure
            else:
                opening = _partial_solve(self.stiffness, (~closed).nonzero()[0], shut)
                pressure = shut + self.stiffness @ opening
            wrong = (np.where(closed, pressure, opening / self_compliance) < slack).nonzero()[0]
            if not len(wrong):
                return np.where(closed, np.maximum(pressure, 0.0), 0.0), closed
            if len(wrong) < fewest:
                fewest, patience = len(wrong), _PATIENCE
            elif patience:
                patience -= 1
            else:
                wrong = wrong[-1:]
            closed = closed.copy()
            closed[wrong] ^= True
        raise SolverError(f"the weight-function contact did not converge at position {position:g} mm; try --method fe")


def _partial_solve(matrix: Floats, cells: Ints, offset: Floats) -> Floats:
    """x, zero off `cells`, that makes offset + matrix x vanish on them."""
    x = np.zeros(len(offset))
    x[cells] = np.linalg.solve(matrix.take(cells, 0).take(cells, 1), -offset[cells])
    return x


def proportional_factor(k_i_weights: Floats, stress: Floats) -> Floats:
    """The λ for which a pressure λ sigma makes K_I vanish (Beghini and Santus 2013, Eq. 11).

    `k_i_weights` has shape (components, cells) and `stress` (positions, components, cells).
    """
    from_normal, from_shear = np.einsum("cn,pcn->cp", k_i_weights, stress)
    with np.errstate(divide="ignore", invalid="ignore"):
        return -1 - from_shear / from_normal
