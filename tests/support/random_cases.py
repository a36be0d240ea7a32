"""Seeded random cases. The tests run a few; tests/benchmarks/accuracy.py runs them all."""

import numpy as np

from wfcore import Case

HALF_WIDTH, PEAK = 0.22, 840.0


def _loading(rng, wet):
    return {
        "contact": {"half_width": HALF_WIDTH, "peak_pressure": PEAK, "friction": rng.uniform(-0.3, 0.3)},
        "fluid": {"model": str(rng.choice(["uniform", "linear"])) if wet else "none"},
        "residual": {"stress": PEAK * rng.uniform(-1, 0.5)},
    }


def _length(rng, shortest=0.02):
    return HALF_WIDTH * np.exp(rng.uniform(np.log(shortest), np.log(2)))


def _edge(rng):
    return {"kind": "edge", "length": _length(rng), "angle": rng.uniform(20, 160)}


def _buried(rng):
    length, angle = _length(rng, 0.1), rng.uniform(-90, 90)
    depth = length / 2 * abs(np.sin(np.radians(angle))) + length * rng.uniform(0.1, 1.5)
    return {"kind": "subsurface", "length": length, "angle": angle, "depth": depth}


def _kinked(rng):
    count = rng.integers(2, 5)
    headings = np.radians(-rng.uniform(20, 160) + np.cumsum([0, *rng.uniform(-70, 70, count - 1)]))
    points = np.cumsum([0, *(_length(rng, 0.1) / count * rng.uniform(0.3, 1.7, count) * np.exp(1j * headings))])
    return {"kind": "path", "points": [(z.real, z.imag) for z in points]}


def _pair(rng):
    first = {**_edge(rng), "length": _length(rng, 0.2)}
    second = (_edge if rng.random() < 0.6 else _buried)(rng)
    return [first, {**second, "x": first["length"] * rng.uniform(0.4, 2) * rng.choice([-1, 1])}]


def edge_case(seed):
    rng = np.random.default_rng(seed)
    return Case(crack=_edge(rng), **_loading(rng, wet=seed % 2))


def general_case(seed):
    """Buried, kinked and paired cracks in turn. A draw that is no valid geometry is drawn again."""
    rng = np.random.default_rng(1000 + seed)
    while True:
        try:
            return Case(crack=(_buried, _kinked, _pair)[seed % 3](rng), **_loading(rng, wet=seed % 3 and seed % 2))
        except ValueError:
            continue


def growth_case(seed):
    rng = np.random.default_rng(2000 + seed)
    length = rng.uniform(0.02, 0.1)
    return Case(
        crack={"length": length, "angle": rng.uniform(20, 160)},
        contact={
            "half_width": rng.uniform(0.2, 1.2),
            "peak_pressure": rng.uniform(800, 1400),
            "friction": rng.uniform(-0.3, 0.3),
        },
        fluid={"model": str(rng.choice(["uniform", "uniform", "linear", "none"]))},
        residual={"stress": rng.uniform(-200, 100)},
        growth={
            "paris_c": 4.71e-14,
            "paris_m": 5.42,
            "paris_units": "m/cycle, MPa m^0.5",
            "final_length": 2.5 * length,
        },
    )
