"""Holds two transits of one case against each other."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from comparisons.checks import states
from comparisons.checks.states import DISPUTED_LENGTH_LIMIT, DisputedLength, LoadDifference
from comparisons.display.comparison import comparison_columns, comparison_document, comparison_summary
from wfcore.problem.case import Case
from wfcore.problem.derived import load_figures
from wfcore.solution.model import Model, solve_together
from wfcore.solution.reach import missed_cracks
from wfcore.solution.transit import MODES, Transit, closed_share
from wfcore.support.arrays import Floats, Ints
from wfcore.support.errors import InputError
from wfcore.support.k_unit import KUnit
from wfcore.support.result import Columns, Document, Result, Summary

if TYPE_CHECKING:
    from comparisons.checks.calculix import OutsideCheck

# Both as F.
_NEXT_TO_NO_K = 1e-4
_FAR_FIELD = 1e-2
_SAME_JUMP = 2e-3  # of the case's largest length


@dataclass(frozen=True)
class Difference:
    """The largest difference between two sets of K."""

    error: float
    """As a share of the reference's peak |K|."""
    position: float
    tip: str
    quantity: str
    value: float
    reference: float

    def __str__(self) -> str:
        return f"{self.error:.3%} of peak in {self.quantity} at tip {self.tip}, position {self.position:.6g} mm"


@dataclass(frozen=True)
class Extreme:
    tip: str
    quantity: str
    """Such as "max K_I" or "range K_II"."""
    wf: float
    fe: float
    error: float


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Result):
    """Both models' transits at the same positions, and the verdict on their agreement.

    >>> import comparisons
    >>> comparison = comparisons.compare("dry_150deg", positions=[-0.2, 0.2])
    >>> comparison.passed, comparison.faults
    (True, [])
    """

    kind: ClassVar[str] = "compare"
    wf: Transit
    fe: Transit
    tolerance: float
    worst: Difference
    extremes: tuple[Extreme, ...]
    closed_length: DisputedLength
    calculix: "OutsideCheck | None" = None
    emptiness: str = ""
    """Why there is nothing to agree on, if that is so."""
    stuck_length: DisputedLength | None = None
    """With face friction."""
    load_difference: LoadDifference | None = None
    """With a coupled contact."""
    snap: str = ""
    """Why K differs, if that is only because the models put one jump of it at slightly different positions."""

    @property
    def title(self) -> str:
        return self.fe.title

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.wf.warnings + self.fe.warnings))

    @property
    def error(self) -> float:
        """The largest |ΔK| over positions, tips and modes, as a share of the FE model's peak |K|."""
        return self.worst.error

    @property
    def faults(self) -> list[str]:
        found = []
        if not self.error <= self.tolerance:
            found.append(f"the models differ by {self.worst}, over the tolerance of {self.tolerance:.3%}{self.snap}")
        return found + self.state_faults + (self.calculix.faults if self.calculix else [])

    @property
    def state_faults(self) -> list[str]:
        """Those that no uncertainty of K could overturn."""
        found = [self.emptiness] if self.emptiness else []
        for state, other, length in (("closed", "open", self.closed_length), ("stuck", "free", self.stuck_length)):
            if length and length.disputed > DISPUTED_LENGTH_LIMIT:
                found.append(
                    f"the {state} length differs: {length.disputed:.0%} of a crack is {state} in one model "
                    f"and {other} in the other at position {length.position:.6g} mm"
                )
        if (load := self.load_difference) and not load.error <= self.tolerance:
            found.append(
                f"the solved pressures differ: summed up to x = {load.x:.4g} mm, by {load.error:.2%} of the load "
                f"at position {load.position:.6g} mm"
            )
        locked_in = np.abs(self.wf.k_unloaded - self.fe.k_unloaded).max()
        if self.fe.history and locked_in > self.tolerance * max(self.fe.peak, np.abs(self.fe.k_unloaded).max()):
            found.append(f"the K that stays between passes differs by {locked_in:.4g} MPa mm^0.5")
        return found

    @property
    def passed(self) -> bool:
        return not self.faults

    def document(self) -> Document:
        return comparison_document(self)

    def columns(self, k_unit: KUnit) -> Columns:
        return comparison_columns(self, k_unit)

    def summary(self, k_unit: KUnit) -> Summary:
        return comparison_summary(self, k_unit)


def check_tolerance(tolerance: float, name: str = "--tolerance") -> None:
    if not 0 < tolerance < 1:
        raise InputError(f"{name} is a share of the peak K; give a value between 0 and 1, not {tolerance:g}")


def largest_difference(transit: Transit, reference: Floats, peak: float | None = None) -> Difference:
    gap = np.nan_to_num(np.abs(transit.k - reference), nan=np.inf)
    worst = row, tip, mode = np.unravel_index(np.argmax(gap), gap.shape)
    return Difference(
        error=float(gap[worst] / (peak or np.nanmax(np.abs(reference)) or 1.0)),
        position=float(transit.position[row]),
        tip=transit.tip_names[tip],
        quantity=MODES[mode],
        value=float(transit.k[worst]),
        reference=float(reference[worst]),
    )


def emptiness(case: Case, *transits: Transit) -> str:
    """Any two solvers agree that a load which does nothing gives nothing, so that is never a pass."""
    figures = load_figures(case.contact)
    line_scale = np.hypot(figures.load, figures.tangential_load) / np.sqrt(np.pi * case.longest_crack)
    scale = case.contact.reference_k or line_scale
    if len(missed_cracks(case, transits[0].position)) == len(case.cracks):
        from_load = max(np.abs(transit.k - transit.k_unloaded).max() for transit in transits)
        if from_load < _FAR_FIELD * scale:
            return (
                "there is nothing to compare, since the load never comes near a crack; give positions that pass over it"
            )
    # That friction holds a tip still under the load is a finding, and the stuck length is compared.
    if not case.faces.friction and max(transit.peak for transit in transits) < _NEXT_TO_NO_K * scale:
        return (
            "there is nothing to compare, since K is next to zero at these positions; add others, or check the stresses"
        )
    return ""


def snap(wf: Transit, fe: Transit, tolerance: float, within: float) -> str:
    """A jammed wedge snaps free. However near the two models put that, K differs by the whole jump between."""
    order = np.argsort(fe.position)
    position, k = fe.position[order], np.array([wf.k[order], fe.k[order]]).reshape(2, len(order), -1)
    gap = np.abs(k[0] - k[1]).max(axis=1) / (fe.peak or 1.0)
    near = np.abs(position - position[gap.argmax()]) < within
    if near.sum() < 3 or near.all() or not gap[~near].max() <= tolerance < gap.max():
        return ""
    steps = np.abs(np.diff(k[:, near], axis=1)).max(axis=2) / fe.peak
    if steps.max(axis=1).min() < gap.max() / 2:
        return ""
    apart = np.ptp(position[near][steps.argmax(axis=1)])
    return (
        f"; both find that the faces snap free there and K jumps, but {apart:.1g} mm apart, "
        f"and elsewhere they differ by {gap[~near].max():.3%}"
    )


def judge(case: Case, wf: Transit, fe: Transit, tolerance: float) -> Comparison:
    extremes = []
    for ours, theirs in zip(wf.tips, fe.tips, strict=True):
        for mode in MODES:
            first, second = (
                (getattr(tip, mode).max(), getattr(tip, mode).min(), getattr(tip, f"delta_{mode}"))
                for tip in (ours, theirs)
            )
            extremes += [
                Extreme(ours.name, f"{name} {mode}", float(a), float(b), float(abs(a - b) / (fe.peak or 1.0)))
                for name, a, b in zip(("max", "min", "range"), first, second, strict=True)
            ]
    return Comparison(
        wf,
        fe,
        tolerance,
        largest_difference(wf, fe.k),
        tuple(extremes),
        states.closed_length(case, wf, fe, tolerance),
        emptiness=emptiness(case, wf, fe),
        stuck_length=states.stuck_length(case, wf, fe, tolerance) if case.faces.friction else None,
        load_difference=states.load_difference(wf, fe) if case.contact.is_coupled else None,
        snap=snap(wf, fe, tolerance, _SAME_JUMP * case.scale) if case.faces.friction else "",
    )


def telling_rows(transit: Transit, count: int) -> Ints:
    """Up to `count` positions that show the most: the extremes of each mode, the half-closed state, then even ones."""
    k_i, k_ii = transit.k[..., 0], transit.k[..., 1]
    wanted = [
        k_i.max(axis=1).argmax(),
        k_ii.min(axis=1).argmin(),
        k_ii.max(axis=1).argmax(),
        np.abs(closed_share(transit) - 0.5).argmin(),
    ]
    order = np.argsort(transit.position)
    wanted += order[np.linspace(0, len(order) - 1, min(count, len(order))).round().astype(int)].tolist()
    rows = np.array(list(dict.fromkeys(map(int, wanted)))[:count])
    return rows[np.argsort(transit.position[rows])]


def compare_models(wf: Model, fe: Model, tolerance: float, positions: ArrayLike | None = None) -> Comparison:
    by_wf, by_fe = solve_together([wf, fe], positions)
    return judge(wf.case, by_wf, by_fe, tolerance)
