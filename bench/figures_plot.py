"""Curves over the iterations, on a logarithmic axis, as SVG."""

import math
from dataclasses import dataclass
from html import escape

WIDTH, HEIGHT = 640, 400
LEFT, RIGHT, TOP, BOTTOM = 56, 490, 40, 352  # of the plotted area
ITERATIONS_A_TICK = 50
LEGEND_STEP = 22


@dataclass(frozen=True)
class Curve:
    """Positive values, for the iterations from 1 on."""

    name: str
    colour: str
    dashes: str
    values: list[float]


@dataclass(frozen=True)
class Axes:
    """The last iteration, and the lowest and highest power of ten."""

    iterations: int
    lowest: int
    highest: int

    def x(self, iteration: int) -> float:
        """Where an iteration is."""
        return LEFT + (RIGHT - LEFT) * iteration / self.iterations

    def y(self, exponent: float) -> float:
        """Where 10 ** exponent is."""
        return BOTTOM - (BOTTOM - TOP) * (exponent - self.lowest) / (self.highest - self.lowest)


def label(x: float, y: float, anchor: str, text: str) -> str:
    """A line of text, centred on y."""
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def grid(axes: Axes) -> list[str]:
    """The grid's lines and their numbers."""
    parts = [label((LEFT + RIGHT) / 2, BOTTOM + 34, "middle", "iteration")]
    for exponent in range(axes.lowest, axes.highest + 1):
        y = axes.y(exponent)
        parts.append(f'<path d="M{LEFT} {y:.1f}H{RIGHT}" stroke="#ddd"/>')
        parts.append(label(LEFT - 8, y, "end", f"1e{exponent}"))
    for iteration in range(0, axes.iterations + 1, ITERATIONS_A_TICK):
        x = axes.x(iteration)
        parts.append(f'<path d="M{x:.1f} {TOP}V{BOTTOM}" stroke="#ddd"/>')
        parts.append(label(x, BOTTOM + 14, "middle", str(iteration)))
    return parts


def trace(axes: Axes, curve: Curve, row: int) -> list[str]:
    """A curve, and its row of the legend."""
    style = (f'fill="none" stroke="{curve.colour}" stroke-width="1.8" '
             f'stroke-dasharray="{curve.dashes}"')
    points = " ".join(f"{axes.x(iteration):.1f},{axes.y(math.log10(value)):.1f}"
                      for iteration, value in enumerate(curve.values, 1))
    y = TOP + 8 + row * LEGEND_STEP
    return [f'<polyline points="{points}" {style}/>',
            f'<path d="M{RIGHT + 14} {y}h36" {style}/>',
            label(RIGHT + 58, y, "start", curve.name)]


def plot(title: str, curves: list[Curve]) -> str:
    """The text of an SVG file."""
    exponents = [math.log10(value) for curve in curves for value in curve.values]
    axes = Axes(max(len(curve.values) for curve in curves), math.floor(min(exponents)),
                math.floor(max(exponents)) + 1)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
             f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">',
             f"<title>{escape(title)}</title>",
             f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
             label(LEFT, TOP / 2, "start", title), *grid(axes)]
    for row, curve in enumerate(curves):
        parts += trace(axes, curve, row)
    return "\n".join([*parts, "</svg>", ""])
