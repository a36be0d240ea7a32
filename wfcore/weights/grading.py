"""The cells of the numerical weight function, graded toward tips, kinks, mouths and thin ligaments."""

from collections.abc import Sequence

import numpy as np

from wfcore.problem.arrays import Floats
from wfcore.problem.geometry import Polyline, face_clearance, tip_clearance, tips_of
from wfcore.problem.limits import MAX_CELLS
from wfcore.problem.spacing import graded_points
from wfcore.weights.operator import Cells

TIP_PATTERN = np.array([0.0, 1, 2, 4, 8, 16])
"""Cell edges behind every tip, in tip cells. K is read from the first cell, so the pattern never varies."""

_TIP_CELL = 2e-4  # of the tip's clearance
_MOUTH_CELL = 2e-3  # of the crack's length
_KINK_CELL = 2e-3  # of the crack's length, at a turn of one radian; gentler kinks need less
_LARGEST_CELL = 1 / 32  # of the crack's length
_GROWTH = 0.5  # cell size per distance from a tip, mouth or kink
_PER_CLEARANCE = 0.7


def graded_cells(polylines: Sequence[Polyline], fineness: float = 1.0) -> Cells:
    columns, budget = [], MAX_CELLS
    for crack, line in enumerate(polylines):
        edges = _cell_edges(crack, polylines, fineness, budget)
        points, width = line.at(edges), np.diff(edges)
        columns.append((points[:-1], points[1:], np.full(len(width), crack), edges[:-1] + width / 2, width))
        budget -= len(width)
    return Cells(*(np.concatenate(column) for column in zip(*columns, strict=True)))


def _cell_edges(crack: int, polylines: Sequence[Polyline], fineness: float, budget: int) -> Floats:
    line = polylines[crack]
    length, breaks = line.length, line.distances.copy()
    finest = np.full(len(breaks), _MOUTH_CELL * length)
    finest[1:-1] = _KINK_CELL * length / np.maximum(np.abs(line.kink_angles), 1e-3)
    near_tips = []
    for tip in tips_of(polylines):
        if tip.crack == crack:
            pattern = TIP_PATTERN * _TIP_CELL * tip_clearance(tip, polylines) / fineness
            near_tips.append(length - pattern if tip.is_end else pattern)
            vertex = -1 if tip.is_end else 0
            breaks[vertex], finest[vertex] = near_tips[-1][-1], _GROWTH * pattern[-1] * fineness

    def size_at(distance: Floats) -> Floats:
        from_vertices = (finest + _GROWTH * np.abs(distance[:, None] - breaks)).min(axis=1)
        # The clearance vanishes at a mouth and inside a sharp kink, where the vertex's own size rules.
        ligament = np.maximum(_PER_CLEARANCE * face_clearance(crack, distance, polylines), finest.min())
        if line.has_mouth:
            ligament = np.maximum(ligament, finest[0] - _GROWTH * np.maximum(0, distance - 0.1 * length))
        return np.minimum(np.minimum(from_vertices, ligament), _LARGEST_CELL * length) / fineness

    return np.unique(np.concatenate([graded_points(breaks, size_at, budget - 10), *near_tips]))
