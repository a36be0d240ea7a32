"""The weight-function model's stated error."""

from collections.abc import Callable

from wfcore.problem.case import Case
from wfcore.solution.estimate import WITHOUT_ESTIMATE, discretisation_change, stated, with_own_mechanics
from wfcore.solution.model import Model
from wfcore.support.errors import InputError, SolverError
from wfcore.weights.numerical import NumericalWeights
from wfcore.weights.operator import Weights

COARSER = 0.5
# Doubled cells raise the error four times on average, but where a contact ends within a cell is a matter of chance.
OF_COARSER = 1.0


def stated_accuracy(model: Model, weights: Weights, on_weights: Callable[[Case, Weights], Model]) -> float:
    """A published weight function has the bound of its fit. The numerical one is held against coarser cells."""
    if not isinstance(weights, NumericalWeights):
        return stated(with_own_mechanics(model, weights.accuracy))
    try:
        change = discretisation_change(model, lambda case: on_weights(case, weights.times(COARSER, case)))
    except (InputError, SolverError):  # cells that are too coarse for a sliver
        return WITHOUT_ESTIMATE
    return stated(with_own_mechanics(model, OF_COARSER * change))
