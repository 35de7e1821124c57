"""The `hand` look: a continental factory print of about 1950, with its notation, its form and its paper."""

import dataclasses
import math
import re

import cv2
import numpy as np
from PIL import Image

from sheet import Text
from views import bar

SLANT = math.tan(math.radians(15))  # DIN 16 lettering
NAMES = ["Lagerbock", "Flansch", "Hebel", "Führung", "Träger", "Zwischenstück"]


def restyled(style):
    return dataclasses.replace(
        style, first_angle=True, aligned=True, comma=True, tangents=False, times="x ", slant=SLANT
    )


def redraft(sheet, r):
    """Rewrites a finished sheet as such a drafter would have."""
    values = [d["center"] for d in sheet.dimensions]
    sheet.texts = [text for text in sheet.texts if any(text.center is own for own in values)]
    for text in list(sheet.texts):
        _renotate(sheet, text, r)
    _form(sheet, r)
    _small_view(sheet)
    for view in sheet.views:
        _finish_mark(sheet, view, r)


def _renotate(sheet, text, r):
    """Signs follow their values, fits follow a dash, and tolerances are raised and in thousandths."""
    size, _, tolerance = text.text.partition("±")
    size = re.sub(r"R([\d,]+)", r"\1r", re.sub(r"Ø([\d,]+)", r"\1Ø", size))
    text.text = size + (r.choice(["-h8", "-H7", "-f7"]) if size.endswith("Ø") and r.random() < 0.3 else "")
    if tolerance:
        way = np.array([math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))])
        raised, height = "±100", 0.7 * text.height
        own, more = sheet.style.width(size, text.height), sheet.style.width(raised, height)
        text.center -= way * more / 2
        place = text.center + way * ((own + more) / 2 + 0.3) + np.array([-way[1], way[0]]) * 0.4 * text.height
        sheet.texts.append(Text(raised, place, height, text.angle))


def _box(sheet, x0, y0, x1, y1):
    corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]
    sheet.wires += [bar("frame", p, q) for p, q in zip(corners, corners[1:], strict=False)]


def _form(sheet, r):
    """A title block across the foot of the sheet, whose number has no label."""
    (w, h), scale = sheet.size, sheet.scale
    sheet.wires = [wire for wire in sheet.wires if wire.layer != "frame"]
    _box(sheet, 20, 10, w - 10, h - 10)
    day = f"{r.randrange(1, 29)}.{r.randrange(1, 13)}.{r.randrange(48, 56)}"
    ratio = f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
    cells = [
        (0, 0.3, 30, 40, "Werkstoff", r.choice(["Messing", "Stahl", "Grauguß"]), 3.5),
        (0, 0.3, 20, 30, "Gezeichnet", day, 3),
        (0, 0.3, 10, 20, "Geprüft", "", 3),
        (0.3, 0.45, 10, 40, "Maßstab", ratio, 4),
        (0.45, 1, 25, 40, "Benennung", r.choice(NAMES), 5),
        (0.45, 0.7, 10, 25, "Ersatz für", "", 3),
        (0.7, 1, 10, 25, "", f"{r.randrange(10, 99)}.{r.randrange(100, 999)}", 7),
    ]
    for left, right, low, high, label, entry, height in cells:
        x0, x1 = (20 + (w - 30) * share for share in (left, right))
        _box(sheet, x0, low, x1, high)
        sheet.texts.append(Text(label, np.array([x0 + 2 + sheet.style.width(label, 2) / 2, high - 2.5]), 2))
        sheet.texts.append(Text(entry, np.array([(x0 + x1) / 2, (low + high) / 2 - 1]), height))
    sheet.texts = [text for text in sheet.texts if text.text]


def _small_view(sheet):
    """An enlarged part is shown again at its true size, boxed in a corner."""
    low, high = sheet.views[0].bounds
    size, (w, h) = (high - low) / sheet.scale, sheet.size
    corner = np.array([w - 10, h - 10]) - size - (12, 18)
    if sheet.scale <= 1 or any(np.all(wire.points.max(0) > corner) for wire in sheet.wires if wire.layer != "frame"):
        return
    _box(sheet, *corner, w - 10, h - 10)
    for wire in (own for own in sheet.views[0].wires if own.layer == "visible"):
        sheet.wires.append(
            dataclasses.replace(wire.moved(1 / sheet.scale, corner + 6 - low / sheet.scale), layer="mark")
        )
    sheet.texts.append(Text("M 1:1", np.array([corner[0] + 6 + size[0] / 2, h - 15]), 3))


def _finish_mark(sheet, view, r):
    """A row of triangles that stands on the view's top face."""
    top = view.bounds[1][1]
    faces = [w.points for w in view.wires if w.kind == "bar" and np.allclose(w.points[:, 1], top, atol=0.01)]
    for points in [own for own in faces if np.ptp(own[:, 0]) > 16][:1]:
        start = points[:, 0].min() + r.uniform(4, np.ptp(points[:, 0]) - 10)
        for x in start + 3 * np.arange(r.choice([1, 2, 2, 3])):
            corners = [(x, top), (x - 1.5, top + 2.6), (x + 1.5, top + 2.6), (x, top)]
            sheet.wires += [bar("mark", p, q) for p, q in zip(corners, corners[1:], strict=False)]


def paper(dark, pixels, clouds, r):
    """Grey and blotchy, with punched holes, a stamp, and the scanner's black edge."""
    height, width = dark.shape
    dark *= np.clip(0.85 + 0.1 * clouds(25 * pixels), 0.55, 1)
    stamp, at = np.zeros_like(dark), (int(r.uniform(0.3, 0.5) * width), int(height - 22 * pixels))
    cv2.ellipse(stamp, at, (int(16 * pixels), int(8 * pixels)), r.uniform(-15, 15), 0, 360, 0.3, int(0.5 * pixels))
    dark += stamp * np.clip(1 + clouds(2 * pixels), 0, 1.5)
    dark += 0.14 + 0.035 * clouds(45 * pixels) + 0.015 * clouds(4 * pixels) + 0.012 * clouds(1.5)
    for side in (-40, 40):
        cv2.circle(dark, (int(10 * pixels), int(height / 2 + side * pixels)), int(2.8 * pixels), 0.95, -1)
    edge = [(0, 0), (width, 0), (width, r.uniform(0.5, 3) * pixels), (0, r.uniform(0.5, 3) * pixels)]
    cv2.fillPoly(dark, [np.array(edge, np.int32)], 0.95)
    return Image.fromarray(np.clip(250 - 235 * dark, 0, 255).astype(np.uint8))
