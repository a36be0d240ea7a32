"""Adaptive load positions: enough to draw every K history, with each extreme polished."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wfcore.problem.case import Case
from wfcore.solution.reach import reach_warnings
from wfcore.support.arrays import Floats
from wfcore.support.errors import InputError, SolverError

_EVEN_SEEDS = 33
_PROBES = np.array([0.1, 0.25, 0.5, 1, 2, 4, 8, 12, 32])  # spans beyond either end of the seeds
# Tolerances are shares of the peak |K|.
_CHORD_TOLERANCE = 4e-3
EXTREMES_ONLY = 8e-3
"""A looser chord tolerance, for a search whose curves nobody will draw."""
_EXTREME_TOLERANCE = 1e-5
_PEAK_TOLERANCE = 1e-4  # of a bracket; the best point in it is far closer than that
_RIVAL_MARGIN = 0.02  # a local extreme this close to the best one may yet overtake it
_MOST_RIVALS = 5  # per pair of curves and round, or a rough load would have every ripple polished
_FINEST_STEP = 1e-5  # of the smallest length in the problem
_BUDGET = 3000
_MAX_ROUNDS = 40
_SAG_DOUBT = 4.0  # times its estimated sag, that an interval may rise above its ends
_ROWS_ROUND = 3  # by then the curves' shape is known


@dataclass(frozen=True, eq=False)
class Search:
    positions: Floats
    k: Floats
    warnings: tuple[str, ...] = ()

    def whole_cycle(self, k_unloaded: Floats) -> Floats:
        """K at each position, and then in the unloaded state."""
        k = np.concatenate([self.k, k_unloaded[None]])
        if not np.isfinite(k).all():
            raise SolverError("the solver gave a K that is not finite")
        return k


def _each_mode(k: Floats) -> Floats:
    return k.reshape(len(k), -1)


def choose_positions(
    case: Case,
    k_at: Callable[[Floats], Floats],
    signals: Callable[[Floats], Floats] = _each_mode,
    chord_tolerance: float = _CHORD_TOLERANCE,
) -> Search:
    """The case's own positions, or else a search.

    `signals` turns K into the curves whose shape and extremes matter, shape (positions, curves).
    """
    if (given := case.given_positions) is not None:
        return Search(given, k_at(given), reach_warnings(case, given))
    seeds, positions = first_positions(case)
    search = _refined(case, k_at, positions, _Goal(lambda k: _both_signs(signals(k)), chord_tolerance))
    finest = _FINEST_STEP * case.smallest_size
    kept = _worth_keeping(search.positions, signals(search.k), (seeds[0] - finest, seeds[-1] + finest))
    return Search(search.positions[kept], search.k[kept], search.warnings)


def find_peaks(
    case: Case, k_at: Callable[[Floats], Floats], signals: Callable[[Floats], Floats], likely: Floats
) -> Search:
    """The same for the highest point of each signal alone, which is quicker. It also tries the `likely` positions."""
    if case.given_positions is not None:
        return choose_positions(case, k_at)
    positions = np.concatenate([first_positions(case)[1], np.clip(likely, *case.position_limits)])
    goal = _Goal(signals, EXTREMES_ONLY, _PEAK_TOLERANCE, is_whole_curve=False)
    return _refined(case, k_at, _distinct(positions, _FINEST_STEP * case.smallest_size), goal)


@dataclass(frozen=True)
class _Goal:
    signals: Callable[[Floats], Floats]
    """The curves whose highest points are wanted."""
    chord_tolerance: float
    peak_tolerance: float = _EXTREME_TOLERANCE
    is_whole_curve: bool = True


def _both_signs(curves: Floats) -> Floats:
    return np.concatenate([curves, -curves], axis=1)


def _refined(case: Case, k_at: Callable[[Floats], Floats], positions: Floats, goal: _Goal) -> Search:
    finest, k = _FINEST_STEP * case.smallest_size, k_at(positions)
    for round_number in range(_MAX_ROUNDS):
        curves = goal.signals(k)
        curves = curves / (np.abs(curves).max() or 1.0)
        wanted = [_near_peaks(positions, curves, goal.peak_tolerance)]
        if round_number == (_ROWS_ROUND if goal.is_whole_curve else 1):
            wanted.append(_rows_near_extremes(case, positions, curves))
        if len(positions) < _BUDGET:
            wanted.append(_where_curved(positions, curves, goal)[: _BUDGET - len(positions)])
        fresh = _distinct(np.concatenate(wanted), finest)
        slot = np.searchsorted(positions, fresh)
        walls = np.concatenate([[-np.inf], positions, [np.inf]])
        keep = np.minimum(fresh - walls[slot], walls[slot + 1] - fresh) > finest
        if not keep.any() or len(positions) >= 2 * _BUDGET:
            break
        positions, k = np.insert(positions, slot[keep], fresh[keep]), np.insert(k, slot[keep], k_at(fresh[keep]), 0)
    warnings: tuple[str, ...] = ()
    if len(positions) >= _BUDGET or keep.any():
        warnings = (
            f"K is too rough to be resolved by {len(positions)} load positions, so an extreme may be missed; "
            "smooth the load, or set denser positions in [transit]",
        )
    return Search(positions, k, warnings)


def first_positions(case: Case, most_peaks: int | None = None) -> tuple[Floats, Floats]:
    """Positions on every scale of the problem: those of the usual span, and the same with probes beyond it.

    `most_peaks` keeps only so many of the sharpest features of a table.
    """
    finest = _FINEST_STEP * case.smallest_size
    seeds = _distinct(_seeds(case, most_peaks), finest)
    # Friction's field fades slowly, so an extreme may lie far outside the usual span: K_I of a crack that the
    # contact closes, or the zero of K_eff where that field cancels a residual stress.
    outward = (seeds[-1] - seeds[0]) * _PROBES
    probes = np.clip(np.concatenate([seeds[0] - outward, seeds[-1] + outward]), *case.position_limits)
    if case.bending is not None:
        seeds = _distinct(np.concatenate([seeds, np.clip(case.bending.landmarks, *case.position_limits)]), finest)
    return seeds, _distinct(np.concatenate([seeds, probes]), finest)


def _distinct(values: Floats, gap: float) -> Floats:
    values = np.sort(values)
    return values[np.diff(values, prepend=-np.inf) > gap]


def _seeds(case: Case, most_peaks: int | None) -> Floats:
    """Even steps, and geometric ones on the crack's own scale wherever a load edge meets a mouth or tip."""
    contact, polylines = case.contact, case.polylines
    points = np.concatenate([line.points for line in polylines])
    margin = 2 * max(contact.size, -points.imag.min(), case.longest_crack)
    first, last = points.real.min() - contact.reach[1] - margin, points.real.max() - contact.reach[0] + margin
    lowest, highest = case.position_limits
    if lowest >= highest:
        raise InputError("contact.position: the contact never comes near the crack; check the table's units")
    if np.isfinite(contact.travel[0]):
        first, last = lowest, highest
    seeds = [np.linspace(first, last, _EVEN_SEEDS)]
    for line in polylines:
        for point in line.points[[0, -1]]:
            # Near a mouth K changes on every scale; near a tip, on the scale of its depth.
            nearest = -point.imag / 2 or min(line.length, contact.size or np.inf) / 64
            steps = nearest * 2.5 ** np.arange(20)
            steps = steps[steps < (last - first) / (_EVEN_SEEDS - 1)]
            offsets = np.concatenate([-steps, [0.0], steps])
            seeds.append((contact.edge_passages(point.real)[:, None] + offsets).ravel())
        seeds.append(contact.peak_passages(line.points[0].real)[:most_peaks])
    return np.clip(np.concatenate(seeds), max(first, lowest), min(last, highest))


def _where_curved(positions: Floats, curves: Floats, goal: _Goal) -> Floats:
    """Midpoints of the intervals beside each point that lies off the chord of its neighbours."""
    steps = np.diff(positions)
    share = (steps[:-1] / (steps[:-1] + steps[1:]))[:, None]
    off_chord = np.abs(curves[1:-1] - (1 - share) * curves[:-2] - share * curves[2:])
    # Scaled to the sag within each interval itself, which is off_chord / 4 where steps are even.
    curvature = np.pad(off_chord / (steps[:-1] * steps[1:])[:, None], ((1, 1), (0, 0)))
    sags = np.maximum(curvature[:-1], curvature[1:]) * steps[:, None] ** 2 / 4
    if not goal.is_whole_curve:
        sags *= np.maximum(curves[:-1], curves[1:]) + _SAG_DOUBT * sags >= curves.max(axis=0) - _RIVAL_MARGIN
    sag = sags.max(axis=1)
    worst_first = np.argsort(-sag)[: np.count_nonzero(sag > goal.chord_tolerance)]
    return (positions[:-1] + steps / 2)[worst_first]


def _near_peaks(positions: Floats, curves: Floats, tolerance: float) -> Floats:
    """Tighter brackets round each unsettled peak, centred on the parabola through it."""
    over_left, over_right = curves[1:-1] - curves[:-2], curves[1:-1] - curves[2:]
    contends = curves[1:-1] >= curves.max(axis=0) - _RIVAL_MARGIN
    is_peak = (over_left > 0) & (over_right > 0) & (np.maximum(over_left, over_right) > tolerance)
    row, curve = np.nonzero(is_peak & contends)
    shortfall = curves.max(axis=0)[curve] - curves[row + 1, curve]
    best_first = np.argsort(shortfall, kind="stable")[: _MOST_RIVALS * ((curves.shape[1] + 1) // 2)]
    row, curve = row[best_first], curve[best_first]
    centre = positions[row + 1]
    left, right = centre - positions[row], positions[row + 2] - centre
    rise, fall = over_left[row, curve] / left, over_right[row, curve] / right
    vertex = centre + (rise * right - fall * left) / (2 * (rise + fall))
    near = np.minimum(left, right) / 8
    # The midpoints keep the bracket shrinking at a corner, where a parabola is no guide.
    wide = np.where(left > right, centre - left / 2, centre + right / 2)
    return np.concatenate([vertex - near, vertex, vertex + near, wide])


def _rows_near_extremes(case: Case, positions: Floats, curves: Floats) -> Floats:
    """Fluid brings every ripple of a table into K, with a corner at each row. These rows may hold an extreme."""
    mouths = [line.points[0].real for line in case.polylines if line.has_mouth and case.is_wet]
    rows = np.concatenate([np.empty(0), *(case.contact.row_passages(x) for x in mouths)])
    rows = rows[(rows > positions[0]) & (rows < positions[-1])]
    # A curve that rests on its extreme, as K_I does on zero, has no peak to find there.
    closeness = np.where(curves.max(axis=0) > 0, curves / np.maximum(curves.max(axis=0), 0.1), 0.0).max(axis=1)
    return rows[np.argsort(-np.interp(rows, positions, closeness), kind="stable")[: _BUDGET // 2]]


def _worth_keeping(positions: Floats, curves: Floats, usual: tuple[float, float]) -> slice:
    """The usual span, widened to any extreme further out. A tail that only tends to its limit has none."""
    both = _both_signs(curves) / (np.abs(curves).max() or 1.0)
    inside = np.flatnonzero((positions >= usual[0]) & (positions <= usual[1]))
    rivals = both[np.concatenate([[0, -1], inside])].max(axis=0)
    beyond = both.argmax(axis=0)[both.max(axis=0) > rivals + 10 * _EXTREME_TOLERANCE]
    far = np.concatenate([positions[inside[[0, -1]]], np.mean(usual) + 1.5 * (positions[beyond] - np.mean(usual))])
    return slice(np.searchsorted(positions, far.min()), np.searchsorted(positions, far.max(), side="right"))
