"""A user's K beside both models', and its difference from FE."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from comparisons.display.plots.axes import set_position_axis
from comparisons.display.plots.style import METHOD_STYLES, MODE_LABELS, colour, k_label, new_figure
from wfcore.support.k_unit import K_DEFAULT, KUnit

if TYPE_CHECKING:
    from comparisons.checks.against.result import ReferenceCheck

_YOURS = {"linestyle": "none", "marker": "x", "markersize": 5.5, "markeredgewidth": 1.1}


def against_figure(check: "ReferenceCheck", title: str = "", k_unit: KUnit = K_DEFAULT) -> Figure:
    """The weight function is drawn over the whole transit, so that a peak between the user's positions shows."""
    figure, axes = new_figure(3, 1, (9, 7.4), title, sharex=True, height_ratios=[3, 3, 2])
    names, order, whole = check.fe.tip_names, np.argsort(check.fe.position), check.whole
    position, difference = check.fe.position[order], axes[2, 0]
    error = 100 * np.where(check.compared, check.values.k - check.fe.k, np.nan)[order] / (check.scale or 1.0)
    for tip, mode in np.ndindex(len(names), 2):
        panel, which = axes[mode, 0], f", {names[tip]}" * (len(names) > 1)
        ours, yours = colour(tip), colour(1 if len(names) == 1 else tip)
        for x, k, label, style in (
            (whole.positions, whole.k, "Weight function", METHOD_STYLES["wf"] | {"color": ours}),
            (position, check.fe.k[order], "FE", METHOD_STYLES["fe"] | {"color": ours}),
            (position, check.values.k[order], "Yours", _YOURS | {"color": yours}),
        ):
            panel.plot(x, k_unit.scale * k[:, tip, mode], label=label + which, **style)
        panel.set_ylabel(k_label(MODE_LABELS[mode], k_unit))
        if check.values.given[tip, mode]:
            label = MODE_LABELS[mode] + which if len(names) <= 2 else ""
            difference.plot(position, error[:, tip, mode], (".-", ".--")[mode], color=yours, linewidth=1, label=label)
    for index, missed in enumerate(check.shortfalls):
        panel = axes[int(missed.quantity == "K_II"), 0]
        panel.axvline(missed.position, color="0.4", linestyle=":", label=None if index else "missed extreme")
    band = 100 * check.uncertainty
    difference.axhspan(-band, band, color=colour(5), alpha=0.4, linewidth=0, label="our uncertainty")
    for sign in (1, -1):
        difference.axhline(sign * 100 * check.tolerance, color="#b00020", linewidth=0.9, label="tolerance" * (sign > 0))
    difference.set(ylabel="yours − FE\n(% of peak)")
    difference.legend(fontsize=8, ncols=6, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    legend = {
        label: line for panel in axes[:2, 0] for line, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    axes[0, 0].legend(list(legend.values())[:13], list(legend)[:13], fontsize=8, ncols=min(len(names), 4))
    shown = np.concatenate([position, [missed.position for missed in check.shortfalls]])
    if np.ptp(shown):
        difference.set_xlim(shown.min() - 0.04 * np.ptp(shown), shown.max() + 0.04 * np.ptp(shown))
    set_position_axis(axes[:, 0], [check.fe])
    return figure
