"""A model's error on the case in hand, from the same model on another discretisation."""

import math
from collections.abc import Callable

import numpy as np

from wfcore.problem.body import CrackFaces
from wfcore.problem.case import Case
from wfcore.solution.model import Model
from wfcore.solution.positions import first_positions
from wfcore.support.arrays import Floats
from wfcore.support.limits import LEAST_STATED

WITHOUT_ESTIMATE = 0.01
"""Where no second discretisation can be made. The soak's largest error is well below it."""
# Of the march with friction, of the mouth's seal and of the strips under a counter body: measured against finer ones.
_OF_FRICTION, _OF_SEAL, _OF_STRIPS = 0.002, 0.004, 0.003
_LEAST_MAGNIFIED = 3e-4
_MOST_PEAKS = 20  # of a table, whose blunter features err less; and as many kinks


def with_smooth_faces(case: Case) -> Case:
    """The case without face friction or coupling, whose solvers have errors of their own."""
    contact = case.contact.model_copy(update={"coupled": False}) if case.contact.is_coupled else case.contact
    return case.model_copy(update={"faces": CrackFaces(), "contact": contact})


def _positions(case: Case) -> Floats:
    """A line load has no width to smooth K, which then changes on the scale of each kink's depth too."""
    positions = first_positions(case, _MOST_PEAKS)[1]
    if case.contact.size:
        return positions
    kinks = np.concatenate([line.points[1:-1] for line in case.polylines])[:_MOST_PEAKS]
    positions = np.union1d(positions, kinks.real[:, None] + kinks.imag[:, None] * np.array([-1, 0, 1]))
    quartered = np.interp(np.arange(4 * len(positions) - 3) / 4, np.arange(len(positions)), positions)
    return np.clip(quartered, *case.position_limits)


def discretisation_change(
    model: Model, other: Callable[[Case], Model], unseen: Callable[[Model, Floats], float] | None = None
) -> float:
    """The largest change of K over a whole pass on going to the other discretisation, as a share of the peak |K|.

    `unseen` gives a change of K that may lie between the positions that are solved.
    """
    case = model.case
    # A crack's volume can be far less certain than its K, so trapped fluid stays in.
    if case.faces.friction or case.contact.is_coupled:
        model = model.under(with_smooth_faces(case))
    positions = _positions(case)
    k, other_k = model.k(positions), other(case).under(model.case).k(positions)
    change = max(np.abs(k - other_k).max(), unseen(model, positions) if unseen else 0.0)
    return float(change / (max(np.abs(k).max(), np.abs(other_k).max()) or 1.0))


def with_own_mechanics(model: Model, error: float) -> float:
    """From the error of the case with smooth faces under a prescribed load, to that of the case itself.

    Friction or a counter body lowers the peak but not the error in K, and each adds an error of its own.
    """
    case = model.case
    if case.traps_fluid:
        return error + _OF_SEAL
    if not (case.faces.friction or case.contact.is_coupled):
        return error
    positions = _positions(case)
    smooth, own = (np.abs(one.k(positions)).max() for one in (model.under(with_smooth_faces(case)), model))
    added = _OF_FRICTION * bool(case.faces.friction) + _OF_STRIPS * case.contact.is_coupled
    return float(min(max(error, _LEAST_MAGNIFIED) * (max(smooth / own, 1.0) if own else 1.0) + added, 1.0))


def stated(error: float) -> float:
    """Rounded up to a tenth of a percent."""
    return max(LEAST_STATED, math.ceil(1000 * error - 1e-9) / 1000)
