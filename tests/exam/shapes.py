"""Families that are neither blocks nor plain turned parts: bent sheet, radial holes, and toothed profiles."""

import math
from random import Random

import build123d as b

from parts import Part, box, prism, rod


def flange(x, y0, y1, thick, radius, degrees, length, holes=()):
    """A bend that starts at `x` on a sheet lying on the floor, and the straight that follows it. A hole is
    (distance along the straight, y, diameter)."""
    axis = b.Axis((x, 0, thick + radius), (0, -1, 0))
    edge = b.Face(b.Wire.make_polygon([(x, y0, 0), (x, y1, 0), (x, y1, thick), (x, y0, thick)]))
    straight = box(x, x + length, y0, y1, 0, thick)
    for along, y, diameter in holes:
        straight -= rod("z", x + along, y, diameter, 0, thick)
    return b.revolve(edge, axis, degrees) + straight.rotate(axis, degrees)


def gauge(r):
    """A thickness, and an inside bend radius."""
    thick = r.choice([2, 3, 4])
    return thick, thick * r.choice([1, 1.5])


def angle(r: Random) -> Part:
    (thick, radius), foot, width, leg = gauge(r), r.randrange(40, 60, 2), r.randrange(40, 60, 2), r.randrange(30, 44, 2)
    holes = [(leg - 12, y, 8) for y in (12, width - 12)]
    base = box(0, foot, 0, width, 0, thick) - rod("z", 16, width / 2, 12, 0, thick)
    return Part(base + flange(foot, 0, width, thick, radius, r.choice([90, 90, 60, 45]), leg, holes))


def relieved(r: Random) -> Part:
    """A tab that is bent up between two reliefs, which are square or round at their ends."""
    (thick, radius), length, width = gauge(r), r.randrange(64, 84, 2), r.randrange(54, 70, 2)
    start, y0, y1, gap = length - r.choice([12, 16]), 16, width - 16, 4
    base = box(0, length, 0, width, 0, thick) - box(start, length, y0 - gap, y1 + gap, 0, thick)
    is_round = r.random() < 0.5
    for y in (y0 - gap / 2, y1 + gap / 2):
        base -= box(start - gap, start, y - gap / 2, y + gap / 2, 0, thick)
        if is_round:
            base -= rod("z", start - gap, y, gap, 0, thick)
    base -= [rod("z", 12, y, 7, 0, thick) for y in (12, width - 12)]
    return Part(base + flange(start, y0, y1, thick, radius, 90, 28, [(16, width / 2, 9)]))


def tray(r: Random) -> Part:
    """Four walls, bent about two axes, with open corners."""
    (thick, radius), half, wall = gauge(r), [r.randrange(32, 44, 2), r.randrange(22, 30, 2)], r.choice([14, 18])
    s = box(-half[0], half[0], -half[1], half[1], 0, thick) - rod("z", 8, 0, 16, 0, thick)
    for side in range(4):
        reach, span = half[side % 2], half[1 - side % 2] - r.choice([0, 3])
        s += b.Rot(0, 0, 90 * side) * flange(reach, -span, span, thick, radius, 90, wall, [(wall / 2, 0, 6)])
    return Part(s)


def ring(r: Random) -> Part:
    """Holes that run from the bore to the rim, at even angles."""
    outer, wall, height = r.randrange(64, 84, 4), r.choice([10, 12]), r.choice([18, 22])
    count, first, hole = r.choice([3, 5, 6, 8]), r.choice([0, 0, 30]), r.choice([6, 8])
    s = rod("z", 0, 0, outer, 0, height) - rod("z", 0, 0, outer - 2 * wall, 0, height)
    for k in range(count):
        s -= b.Rot(0, 0, first + 360 * k / count) * rod("x", 0, height / 2, hole, 0, outer)
    return Part(s, r.choice([("front", "top"), ("front", "top", "side")]), crowded=True)


def pulley(r: Random) -> Part:
    """A toothed belt's pulley with a hub. Its grooves are round."""
    teeth, width = r.choice([14, 16, 20]), r.choice([14, 18])
    radius = 1.9 * teeth
    turns = [math.tau * k / teeth for k in range(teeth)]
    grooves = [rod("z", radius * math.cos(turn), radius * math.sin(turn), 7, 0, width) for turn in turns]
    s = rod("z", 0, 0, 2 * radius, 0, width) - grooves + rod("z", 0, 0, 26, width, width + 12)
    return Part(s - rod("z", 0, 0, 12, 0, width + 12), ("front", "top"), crowded=True)


def ratchet(r: Random) -> Part:
    teeth, radius, width = r.choice([12, 18, 24]), r.choice([34, 40]), r.choice([8, 12])
    corners = [(reach, math.tau * k / teeth) for k in range(teeth) for reach in (radius - 5, radius)]
    s = prism("z", [(reach * math.cos(turn), reach * math.sin(turn)) for reach, turn in corners], 0, width)
    return Part(s - rod("z", 0, 0, 20, 0, width) - box(0, 13, -3, 3, 0, width), ("front", "top"), crowded=True)


def heat_sink(r: Random) -> Part:
    """Fins with round tips and round roots."""
    fins, fin, gap, height = r.choice([6, 8, 9]), 4, r.choice([5, 6]), r.choice([26, 32])
    length, width = r.randrange(40, 60, 4), fins * (fin + gap) - gap
    s = box(0, width, 0, length, 0, height)
    for x in (k * (fin + gap) for k in range(fins)):
        s += rod("y", x + fin / 2, height, fin, 0, length)
        if x > 0:
            s -= [box(x - gap, x, 0, length, 9, height), rod("y", x - gap / 2, 9, gap, 0, length)]
    return Part(s, crowded=True)


FAMILIES = [angle, relieved, tray, ring, pulley, ratchet, heat_sink]
