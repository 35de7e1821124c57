"""An exam for the facts on a sheet: tolerance frames, datum letters, surface finishes and fits.

usage: facts_exam.py make EXAM COUNT SEED, then facts_exam.py score EXAM RESULTS [LEAST_F1]
The sheets are those of `exam/make.py`, with these added. One is right only if all of it is.
"""

import json
import math
import sys
from collections import Counter
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent / "exam"))
import make
import parts
from annotate import _clear, _off_text
from sheet import Text

from views import arc, bar, resample

# Each characteristic, with its sign and the most datums that it takes.
SIGNS = {
    "straightness": ("⏤", 0),
    "flatness": ("⏥", 0),
    "roundness": ("○", 0),
    "cylindricity": ("⌭", 0),
    "line profile": ("⌒", 2),
    "surface profile": ("⌓", 3),
    "parallelism": ("", 1),
    "perpendicularity": ("", 2),
    "angularity": ("∠", 1),
    "position": ("⌖", 3),
    "concentricity": ("◎", 1),
    "symmetry": ("⌯", 1),
    "circular runout": ("↗", 1),
    "total runout": ("⌰", 1),
}
# ISO 286's limits in micrometres, for sizes up to each of these millimetres.
STEPS = [6, 10, 18, 30, 50, 80, 120]
FITS = {
    "H7": [(0, 12), (0, 15), (0, 18), (0, 21), (0, 25), (0, 30), (0, 35)],
    "g6": [(-12, -4), (-14, -5), (-17, -6), (-20, -7), (-25, -9), (-29, -10), (-34, -12)],
    "h9": [(-30, 0), (-36, 0), (-43, 0), (-52, 0), (-62, 0), (-74, 0), (-87, 0)],
    "K7": [(-9, 3), (-10, 5), (-12, 6), (-15, 6), (-18, 7), (-21, 9), (-25, 10)],
}
UP = np.array([0.0, 1.0])


def sign_strokes(name, r):
    """Paths about the origin, in text heights, in one drafter's proportions."""

    def ring(radius, y=0.0, sweep=math.tau):
        return arc("dimension", (0, y), radius, 0, sweep).points

    w, h, lean = r.uniform(0.5, 0.68), r.uniform(0.45, 0.62), r.uniform(0.15, 0.33)

    def arrow(x):
        tip, way = np.array([x + 0.4, h]), np.array([0.8, 2 * h]) / math.hypot(0.8, 2 * h)
        barb = np.array([-way[1], way[0]]) * 0.14
        return [[(x - 0.4, -h), tip], [tip - way * 0.5 + barb, tip, tip - way * 0.5 - barb]]

    return {
        "straightness": [[(-w, 0), (w, 0)]],
        "flatness": [[(-w, -0.35), (w - 0.4, -0.35), (w, 0.35), (0.4 - w, 0.35), (-w, -0.35)]],
        "roundness": [ring(h)],
        "cylindricity": [ring(0.35), *([(x - lean, -h), (x + lean, h)] for x in (-0.39, 0.39))],
        "line profile": [ring(w, -w / 2, math.pi)],
        "surface profile": [ring(w, -w / 2, math.pi), [(-w, -w / 2), (w, -w / 2)]],
        "parallelism": [[(x - lean, -h), (x + lean, h)] for x in (-0.24, 0.24)],
        "perpendicularity": [[(-w, -h), (w, -h)], [(0, -h), (0, h)]],
        "angularity": [[(w, 0.7 * h), (-w, -0.7 * h), (w, -0.7 * h)]],
        "position": [ring(h * r.uniform(0.55, 0.72)), [(-h, 0), (h, 0)], [(0, -h), (0, h)]],
        "concentricity": [ring(h), ring(h * r.uniform(0.5, 0.65))],
        "symmetry": [[(-w, 0), (w, 0)], *([(-0.6 * w, y), (0.6 * w, y)] for y in (-0.33, 0.33))],
        "circular runout": arrow(0),
        "total runout": [*arrow(-0.3), *arrow(0.3), [(-0.7, -h), (-0.1, -h)]],
    }[name]


def stroke(sheet, points):
    points = np.array(points, float)
    sheet.wires += [bar("dimension", p, q) for p, q in zip(points, points[1:], strict=False)]


def faces(sheet, r):
    """Places on the views' outer sides, each with the way out."""
    for _ in range(150):
        view = r.choice(sheet.views)
        wire, (low, high) = r.choice(view.wires), view.bounds
        place = wire.points[0] + (wire.points[-1] - wire.points[0]) * r.uniform(0.15, 0.85)
        for k, side, level in [(0, -1, low), (0, 1, high), (1, -1, low), (1, 1, high)]:
            if wire.kind == "bar" and np.all(np.abs(wire.points[:, k] - level[k]) < 1e-6):
                yield place, np.eye(2)[k] * side


def boxed(sheet, r, widths):
    """Draws a row of cells with a leader to a face. Gives their middles, the tip and the leader's way."""
    h, length = 2 * sheet.style.text_height, sum(widths)
    for tip, out in faces(sheet, r):
        end = tip + out * r.uniform(6, 30)
        # The leader meets the middle of an end, by way of a knee if it comes from above or below.
        along = out if out[0] else np.array([r.choice([-1.0, 1.0]), 0])
        side = end + along * 5 * (len(widths) > 1 and not out[0])
        center = end + out * h / 2 if len(widths) == 1 else side + along * length / 2
        if _clear(sheet, center, length + 1, h + 1) and _off_text(sheet, resample(np.array([tip, end]), 0.5)):
            rules = center[0] - length / 2 + np.r_[0, np.cumsum(widths)]
            for y in (center[1] - h / 2, center[1] + h / 2):
                stroke(sheet, [(rules[0], y), (rules[-1], y)])
            for x in rules:
                stroke(sheet, [(x, center[1] - h / 2), (x, center[1] + h / 2)])
            stroke(sheet, [tip, end, side] if np.any(side != end) else [tip, end])
            return [np.array([x, center[1]]) for x in (rules[1:] + rules[:-1]) / 2], tip, out
    return None, None, None


def frame(sheet, r):
    name, size = r.choice(list(SIGNS)), sheet.style.text_height
    (sign, most), zone = SIGNS[name], r.choice([0.01, 0.02, 0.05, 0.08, 0.1, 0.15, 0.2, 0.25, 0.5])
    datums = list("ABC"[: r.randint(min(most, 1), most)])
    is_round = name in ("position", "concentricity") and r.random() < 0.8
    is_ringed = name in ("position", "perpendicularity") and r.random() < 0.4
    words = "Ø" * is_round + str(zone).replace(".", "," if sheet.style.comma else ".")
    width = sheet.style.width(words, size) + size * (r.uniform(0.8, 1.4) + 1.6 * is_ringed)
    cells, tip, out = boxed(sheet, r, [2 * size, width] + [2 * size] * len(datums))
    if not cells:
        return None
    sheet.arrows.append((tip, -out))
    if sign and "osifont" in sheet.style.font:
        sheet.texts.append(Text(sign, cells[0], 0.85 * size))
    else:
        for path in sign_strokes(name, r):
            stroke(sheet, cells[0] + np.array(path) * size)
    sheet.texts.append(Text(words, cells[1] - (0.8 * size * is_ringed, 0), size))
    if is_ringed:
        center = cells[1] + (width / 2 - size, 0)
        sheet.wires.append(arc("dimension", center, 0.65 * size, 0, math.tau))
        sheet.texts.append(Text("M", center, 0.65 * size))
    sheet.texts += [Text(letter, cell, size) for letter, cell in zip(datums, cells[2:], strict=True)]
    modifiers = ["Ø"] * is_round + ["M"] * is_ringed
    fact = {"characteristic": name, "zone": zone, "modifiers": modifiers, "datums": datums}
    return {"kind": "tolerance", **fact}, np.mean(cells, 0), tip


def datum(sheet, r):
    letter, size = r.choice("ABCD"), sheet.style.text_height
    cells, tip, out = boxed(sheet, r, [2 * size])
    if not cells:
        return None
    for share in np.linspace(-1, 1, 19 if sheet.style.filled_arrows else 2):
        stroke(sheet, [tip + out[::-1] * share * 0.55 * size, tip + out * 0.9 * size])
    sheet.texts.append(Text(letter, cells[0], size))
    return {"kind": "datum", "text": letter}, cells[0], tip


def finish(sheet, r):
    size, value = sheet.style.text_height, r.choice(["0.8", "1.6", "3.2", "6.3", "12.5"])
    is_machined, has_shelf = r.random() < 0.7, r.random() < 0.6
    words = "Ra " * has_shelf + value.replace(".", "," if sheet.style.comma else ".")
    width = sheet.style.width(words, size)
    for tip, out in faces(sheet, r):
        short, long = (tip + size * tall * np.array([lean, 1]) for tall, lean in [(1.4, -0.577), (3, 0.577)])
        center = long + (width / 2 + 0.3 * size, -0.9 * size) if has_shelf else short + (-0.1 * width, size)
        room = (tip + (width / 2 * has_shelf, 1.5 * size + 2), width + 3.5 * size, 3 * size)
        if out @ UP > 0 and _clear(sheet, *room):
            stroke(sheet, [short, tip, long] + [long + (width + size, 0)] * has_shelf)
            if is_machined:
                stroke(sheet, [short, short + (1.616 * size, 0)])
            sheet.texts.append(Text(words, center, size))
            fact = {"roughness": words, "machined": is_machined or None}
            return {"kind": "finish", **fact}, tip + UP * 2 * size, tip
    return None


def fit(sheet, r):
    """On a dimension that has room for it, and no tolerance that would contradict it."""
    size, name = sheet.style.text_height, r.choice(list(FITS))
    for own in r.sample(sheet.dimensions, len(sheet.dimensions)):
        text = next(t for t in sheet.texts if t.center is own["center"])
        longer = f"{text.text} {name}"
        has_room = own["value"] * sheet.scale > sheet.style.width(longer, size) + 16 and sheet.style.aligned
        is_bare = not set(text.text) & set(" ±")
        if has_room and own["kind"] == "linear" and 3 < own["value"] <= STEPS[-1] and is_bare:
            text.text = longer
            limits = FITS[name][np.searchsorted(STEPS, own["value"])]
            lower, upper = (round(own["value"] + limit / 1000, 6) for limit in limits)
            return {"kind": "linear", "fit": name, "lower": lower, "upper": upper}, text.center, None
    return None


def make_exam(exam, count, seed):
    facts = []

    def add(sheet, r):
        facts.append([])
        for own in filter(
            None, (draw(sheet, r) for draw in (finish, finish, frame, frame, frame, datum, fit))
        ):
            # Blank texts carry the places into the truth, in the scan's pixels.
            places = [Text("", place, 1.0) for place in own[1:] if place is not None]
            facts[-1].append((own[0], len(sheet.texts), len(places)))
            sheet.texts += places

    make.from_families(
        parts.SINGLE, count, ["clean", "office", "aged"], make.prepare(exam), seed, traps=[add]
    )
    for path, own in zip(sorted(exam.glob("truth/*.json")), facts, strict=True):
        truth = json.loads(path.read_text())
        places = [text["center"] for text in truth["texts"]]
        truth["facts"] = [{"fact": fact, "places": places[first : first + many]} for fact, first, many in own]
        path.write_text(json.dumps(truth))


def is_right(found, fact, places, pixels, zoom=1):
    def bare(value):
        return value.replace(" ", "").replace(",", ".") if isinstance(value, str) else value

    spots = zip((found["at"], found["points_at"]), places, (10, 2), strict=False)
    return all(bare(found.get(key)) == bare(value) for key, value in fact.items()) and all(
        own and math.dist(np.multiply(own, zoom), true) < reach * pixels for own, true, reach in spots
    )


def score(exam, results):
    right, stated, true = Counter(), Counter(), Counter()
    for path in sorted(exam.glob("truth/*.json")):
        truth, report = (json.loads(own.read_text()) for own in (path, results / path.stem / "report.json"))
        found = [own for own in report["characteristics"] if own.get("fit") or "nominal" not in own]
        stated.update("fit" if own.get("fit") else own["kind"] for own in found)
        for own in truth["facts"]:
            kind = "fit" if "fit" in own["fact"] else own["fact"]["kind"]
            scales = {"pixels": truth["pixels_per_mm"], "zoom": truth["width"] / report["width"]}
            is_found = any(is_right(each, **own, **scales) for each in found)
            true[kind], right[kind] = true[kind] + 1, right[kind] + is_found
            if not is_found:
                print(path.stem, "missed", *own["fact"].values())
    for kind in sorted(true):
        print(f"{kind}: {right[kind]} right of {true[kind]}, and {stated[kind] - right[kind]} wrong")
    return 2 * right.total() / (stated.total() + true.total())


if __name__ == "__main__":
    if sys.argv[1] == "make":
        make_exam(Path(sys.argv[2]), int(sys.argv[3]), sys.argv[4])
    else:
        f1 = score(Path(sys.argv[2]), Path(sys.argv[3]))
        print(f"F1 {f1:.3f}")
        sys.exit(f1 < float(sys.argv[4]) if sys.argv[4:] else 0)
