"""More families of assemblies than the three in parts.py, with and without clearances."""

import math
from random import Random

import build123d as b

from parts import Part, box, prism, rod


def assembly(*solids):
    return Part(b.Compound([solid for shape in solids for solid in shape.solids()]))


def play(r):
    """A clearance that is wide enough to draw, or none."""
    return r.choice([0, 2])


def cross_pin(x, diameter, reach):
    """The pin and its hole. Hidden-line removal dashes its outline unless it is a hair thinner."""
    return [rod("z", x, 0, own, -reach, reach) for own in (diameter - 0.002, diameter)]


def hexagon(axis, p, q, flats, start, end):
    reach = flats / math.sqrt(3)
    corners = [(p + reach * math.cos(k * math.tau / 6), q + reach * math.sin(k * math.tau / 6)) for k in range(6)]
    return prism(axis, corners, start, end)


def dowelled(r: Random) -> Part:
    """Two plates, located by two plain pins."""
    w, d, low, high, pin = r.randrange(70, 90, 2), r.randrange(36, 50, 2), r.choice([12, 16]), r.choice([10, 14]), 10
    inset, proud = r.choice([0, 6]), r.choice([0, 6])
    pins = [rod("z", x, d / 2, pin, -proud, low + high + 6) for x in (20, w - 20)]
    return assembly(box(0, w, 0, d, 0, low) - pins, box(inset, w - inset, 0, d, low, low + high) - pins, *pins)


def clevis(r: Random) -> Part:
    """A fork, the eye that it holds, and their pin."""
    eye, cheek, half, pin, gap = r.choice([14, 18]), r.choice([8, 10]), r.choice([15, 18]), 12, play(r)
    inner, outer = eye / 2 + gap, eye / 2 + gap + cheek
    stud = rod("y", 0, 0, pin, -outer - 6, outer + 6)
    if r.random() < 0.5:
        stud = rod("y", 0, 0, pin, -outer - 6, outer) + rod("y", 0, 0, pin + 8, outer, outer + 6)
    fork = box(-half - 16, 0, -outer, outer, -half, half) + rod("y", 0, 0, 2 * half, -outer, outer)
    fork -= box(-half - 4, half, -inner, inner, -half, half)
    fork += rod("x", 0, 0, 18, -half - 40, -half - 16)
    tongue = rod("y", 0, 0, 2 * half - 6, -eye / 2, eye / 2) + box(0, 50, -eye / 2, eye / 2, -half + 3, half - 3)
    return assembly(fork - stud, tongue - stud, stud)


def hinge(r: Random) -> Part:
    """Two leaves whose knuckles take turns along a pin."""
    knuckle, step, leaf, gap, pin = r.choice([20, 24]), r.choice([18, 22]), r.randrange(40, 52, 2), play(r), 8
    radius, length = knuckle / 2, 3 * step
    stud = rod("y", 0, 0, pin, -5, length + 5)
    outer = rod("y", 0, 0, knuckle, 0, length) + box(-leaf, 0, 0, length, -radius, 5 - radius)
    outer -= box(-radius - 3, radius, step - gap, 2 * step + gap, -radius, radius)
    inner = rod("y", 0, 0, knuckle, step, 2 * step) + box(0, leaf, step, 2 * step, -radius, 5 - radius)
    inner += box(radius + 3, leaf, 0, length, -radius, 5 - radius)
    return assembly(outer - stud, inner - stud, stud)


def keyed(r: Random) -> Part:
    """A wheel, its shaft, and the key that lies half in each."""
    shaft, hub, rim, width = r.choice([24, 28]), r.choice([46, 50]), r.choice([70, 80]), r.choice([30, 36])
    top = shaft / 2
    key = box(-6, width + 6, -4, 4, top - 5, top + 4)
    axle = rod("x", 0, 0, shaft, -30, width + 24)
    wheel = rod("x", 0, 0, hub, 0, width) + rod("x", 0, 0, rim, 0, 14)
    return assembly(wheel - axle - box(0, width, -4, 4, 0, top + 4 + play(r)), axle - key, key)


def bushed(r: Random) -> Part:
    """A pedestal, a bush with or without a flange, and the shaft that runs in it."""
    shaft, depth, height, half = r.choice([14, 18]), r.choice([26, 32]), r.choice([32, 38]), r.choice([22, 24])
    bush = rod("y", 0, height, shaft + 12, 0, depth)
    if r.random() < 0.6:
        bush += rod("y", 0, height, shaft + 20, -5, 0)
    axle = rod("y", 0, height, shaft, -18, depth + 14)
    body = box(-half - 18, half + 18, 0, depth, 0, 10) + box(-half, half, 0, depth, 0, height)
    body += rod("y", 0, height, 2 * half, 0, depth)
    return assembly(body - bush, bush - axle, axle)


def clamp(r: Random) -> Part:
    """Two jaws, drawn on to a bar by two screws."""
    bar, half, depth, jaw, gap = r.choice([20, 24]), r.choice([38, 42]), r.choice([26, 30]), r.choice([20, 22]), play(r)
    held, places, loose = rod("y", 0, 0, bar, -14, depth + 14), (12 - half, half - 12), 2 * play(r)
    screws = [rod("z", x, depth / 2, 8, -jaw - 5, jaw) + rod("z", x, depth / 2, 16, jaw, jaw + 7) for x in places]
    upper = box(-half, half, 0, depth, gap, jaw) - [rod("z", x, depth / 2, 8 + loose, 0, jaw) for x in places]
    return assembly(upper - held, box(-half, half, 0, depth, -jaw, -gap) - held - screws, held, *screws)


def stack(r: Random) -> Part:
    """Lapped plates under a bolt, with a washer and a nut."""
    first, second, d, shank = r.choice([10, 14]), r.choice([12, 16]), r.choice([44, 50]), r.choice([10, 12])
    hole, grip = rod("z", 0, 0, shank + 2 * play(r), 0, first + second), first + second
    bolt = rod("z", 0, 0, shank, -20, grip) + hexagon("z", 0, 0, 20, grip, grip + 8)
    plates = box(-55, 25, -d / 2, d / 2, 0, first), box(-25, 55, -d / 2, d / 2, first, grip)
    washer, nut = rod("z", 0, 0, 32, -3, 0), hexagon("z", 0, 0, 20, -13, -3)
    return assembly(*(plate - hole for plate in plates), washer - bolt, nut - bolt, bolt)


def collar(r: Random) -> Part:
    """A collar, pinned across its shaft."""
    shaft, outer, width = r.choice([20, 24]), r.choice([40, 46]), r.choice([22, 28])
    axle = rod("x", 0, 0, shaft, -30, width + 20)
    if r.random() < 0.5:
        axle += rod("x", 0, 0, shaft + 8, -30, 0)
    pin, hole = cross_pin(width / 2, 8, outer / 2 + 6)
    return assembly(rod("x", 0, 0, outer, 0, width) - axle - hole, axle - hole, pin)


def slide(r: Random) -> Part:
    """A carriage in a table's T-slot."""
    length, half, top, gap, start = r.randrange(70, 90, 2), r.choice([28, 32]), r.choice([30, 34]), play(r), 16
    groove = box(0, length, -16 - gap, 16 + gap, 10 - gap, 20) + box(0, length, -8, 8, 20, top)
    end = start + r.choice([30, 36])
    carriage = box(start, end, -16, 16, 10, 20) + box(start, end, -8, 8, 20, top)
    carriage += box(start, end, -22, 22, top, top + 14)
    return assembly(box(0, length, -half, half, 0, top) - groove, carriage)


def roller(r: Random) -> Part:
    """A roller on a plain axle, between the cheeks of a bracket."""
    width, cheek, wheel, gap = r.choice([24, 30]), r.choice([8, 10]), r.choice([40, 46]), play(r)
    inner, height = width / 2 + gap, wheel / 2 + 14
    outer, proud = inner + cheek, r.choice([0, 6])
    axle = rod("y", 0, height, 12, -outer - proud, outer + proud)
    bracket = box(-16, 16, -outer, outer, 0, height + 14) - box(-16, 16, -inner, inner, 10, height + 14)
    return assembly(bracket - axle, rod("y", 0, height, wheel, -width / 2, width / 2) - axle, axle)


def muff(r: Random) -> Part:
    """A sleeve, pinned to the ends of two shafts."""
    shaft, outer, half, gap = r.choice([18, 22]), r.choice([36, 40]), r.choice([28, 32]), r.choice([2, 4])
    pins, holes = zip(*(cross_pin(x, 6, outer / 2 + 5) for x in (-half / 2 - 2, half / 2 + 2)), strict=True)
    shafts = rod("x", 0, 0, shaft, -half - 20, -gap), rod("x", 0, 0, shaft, gap, half + 20)
    sleeve = rod("x", 0, 0, outer, -half, half) - rod("x", 0, 0, shaft, -half, half)
    return assembly(sleeve - holes, *(own - holes for own in shafts), *pins)


def crank(r: Random) -> Part:
    """An arm between a shaft's shoulder and a nut, with a pin pressed into its end."""
    throw, thick, half = r.randrange(44, 58, 2), r.choice([12, 14]), r.choice([19, 21])
    shaft = rod("y", 0, 0, 30, thick, thick + 30) + rod("y", 0, 0, 14, -15, thick)
    pin = rod("y", throw, 0, 12, -r.choice([20, 26]), thick)
    arm = box(0, throw, 0, thick, -half, half) + [rod("y", x, 0, 2 * half, 0, thick) for x in (0, throw)]
    return assembly(arm - shaft - pin, hexagon("y", 0, 0, 22, -10, 0) - shaft, shaft, pin)


FAMILIES = [dowelled, clevis, hinge, keyed, bushed, clamp, stack, collar, slide, roller, muff, crank]
# Drawn by lot. Their sheets and results are only scored, so that they forecast families that we lack.
UNOPENED = Random(0).sample(FAMILIES, 3)
OPEN = [family for family in FAMILIES if family not in UNOPENED]
