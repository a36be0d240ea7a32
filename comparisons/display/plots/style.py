"""One look for all figures, and how they are saved. Nothing here touches pyplot's global state."""

import base64
import io
import re
import textwrap
import unicodedata
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.text import Text

from comparisons.display.plots.fonts import make_drawable
from wfcore.support.files import atomic_path
from wfcore.support.k_unit import KUnit

MODE_LABELS = (r"$K_\mathrm{I}$", r"$K_\mathrm{II}$")
POSITION_LABEL = "load position (mm)"
# Okabe and Ito's colours, which stay apart for the colour-blind.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
METHOD_STYLES: dict[str, dict[str, Any]] = {
    "wf": {"linestyle": "-", "linewidth": 1.5},
    "fe": {"linestyle": "none", "marker": "o", "markersize": 3.2, "markerfacecolor": "none", "markeredgewidth": 0.7},
    "calculix": {"linestyle": "none", "marker": "x", "markersize": 8, "markeredgewidth": 1.5},
}


class Picture(Figure):
    """A figure that draws any script, and that a notebook shows without pyplot."""

    def draw(self, renderer: Any) -> None:
        for text in self.findobj(Text):
            make_drawable(text)
        super().draw(renderer)

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=100)
        return buffer.getvalue()


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def k_label(symbol: str, k_unit: KUnit) -> str:
    unit = re.sub(r"[ *·]([a-z]+)\^0\.5$", r"$\\,\\sqrt{\\mathrm{\1}}$", k_unit.name)
    return f"{symbol} ({unit})"


def one_line(text: str, longest: int | None = None) -> str:
    """A user's text, for a label that is drawn with `parse_math=False`."""
    return "".join(character if character.isprintable() else " " for character in text[:longest])


def new_figure(rows: int, columns: int, size: tuple[float, float], title: str = "", **grid: Any) -> tuple[Figure, Any]:
    figure = Picture(figsize=size, layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False, **grid)
    for panel in axes.flat:
        panel.grid(color="0.9", linewidth=0.6)
        panel.set_axisbelow(True)
    if title:
        shown = one_line(title)
        is_wide = any(unicodedata.east_asian_width(character) in "WF" for character in shown)
        letters = int(size[0] * (5 if is_wide else 10))
        figure.suptitle(textwrap.fill(shown, letters, max_lines=2), parse_math=False)
    return figure, axes


def _render(figure: Figure, target: Any, kind: str) -> None:
    figure.savefig(target, format=kind, dpi=130)


def save_figure(figure: Figure, path: Path) -> None:
    with atomic_path(path) as temporary:
        _render(figure, temporary, path.suffix[1:].lower())


def data_uri(figure: Figure) -> str:
    buffer = io.BytesIO()
    _render(figure, buffer, "png")
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()
