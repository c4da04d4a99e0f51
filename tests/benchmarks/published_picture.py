"""Our points over the published ones, as plain SVG, which needs no plotting library or browser."""

from math import ceil, floor, log10

COLOURS = {
    "k-filter": "#0072b2",
    "epsilon-filter": "#d55e00",
    "egpd": "#009e73",
    "egpd-plus": "#cc79a7",
    "crpd": "#e69f00",
    "filter": "#000000",
    "priority": "#56b4e9",
}
WIDTH, HEIGHT, LEFT, TOP, COLUMNS = 250, 200, 70, 40, 3
CELL_WIDTH, CELL_HEIGHT = WIDTH + LEFT + 15, HEIGHT + TOP + 45
FLOOR = 1e-5  # Regrets below this are drawn on the bottom line.


def text(x, y, words, anchor="middle", extra=""):
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" {extra}>{words}</text>'


def ring(x, y, colour):
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="5.5" fill="none" stroke="{colour}" stroke-width="1.2"/>'


def dot(x, y, colour):
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.3" fill="{colour}"/>'


def log_axis(values, length):
    """The position of a value, and the ticks."""
    low, high = log10(max(min(values), FLOOR)) - 0.12, log10(max(values)) + 0.12
    steps = (1, 2, 5) if high - low < 2.5 else (1,)
    ticks = [step * 10.0**power for power in range(floor(low), ceil(high)) for step in steps]
    inside = [tick for tick in ticks if low <= log10(tick) <= high]
    return lambda value: (log10(max(value, FLOOR)) - low) / (high - low) * length, inside


def panel(title, results):
    across, up = results[0][0].values
    (x, x_ticks), (y, y_ticks) = (
        log_axis([point.values[name] for point, _ in results], length)
        for name, length in ((across, WIDTH), (up, HEIGHT))
    )
    for tick in x_ticks:
        yield f'<path d="M{x(tick):.1f} 0v{HEIGHT}" stroke="#e4e4e4"/>' + text(
            x(tick), HEIGHT + 15, f"{tick:g}"
        )
    for tick in y_ticks:
        label = "≤ 1e-5" if tick < 2 * FLOOR else f"{tick:g}"
        yield f'<path d="M0 {HEIGHT - y(tick):.1f}h{WIDTH}" stroke="#e4e4e4"/>' + text(
            -5, HEIGHT - y(tick) + 4, label, "end"
        )
    yield f'<rect width="{WIDTH}" height="{HEIGHT}" fill="none" stroke="#888"/>'
    yield text(WIDTH / 2, -10, title, extra='font-weight="bold" font-size="14"') + text(
        WIDTH / 2, HEIGHT + 32, across
    )
    yield text(-HEIGHT / 2, -52, up, extra='transform="rotate(-90)"')
    for point, estimate in results:
        for mark, values in ((ring, point.values), (dot, point.ours(estimate))):
            yield mark(x(values[across]), HEIGHT - y(values[up]), COLOURS[point.policy.name])


def legend():
    yield ring(10, 10, "#333") + text(25, 14, "published", "start")
    yield dot(10, 32, "#333") + text(25, 36, "Matchscope", "start")
    for row, (name, colour) in enumerate(COLOURS.items()):
        y = 66 + 20 * row
        yield ring(10, y, colour) + dot(10, y, colour) + text(25, y + 4, name, "start")


def picture(results):
    by_scenario = {}
    for point, estimate in results:
        by_scenario.setdefault(point.scenario, []).append((point, estimate))
    cells = [*(panel(title, found) for title, found in by_scenario.items()), legend()]
    width, height = COLUMNS * CELL_WIDTH, ceil(len(cells) / COLUMNS) * CELL_HEIGHT
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}"',
        'font-family="sans-serif" font-size="12">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
    ]
    for number, cell in enumerate(cells):
        row, column = divmod(number, COLUMNS)
        lines += [
            f'<g transform="translate({column * CELL_WIDTH + LEFT} {row * CELL_HEIGHT + TOP})">',
            *cell,
            "</g>",
        ]
    return "\n".join([*lines, "</svg>", ""])
