"""Makes the sheets that the benchmark needs beside the exam's: huge ones, plates of many holes, and junk."""

import math
import random
import struct
import zlib
from pathlib import Path

import ezdxf
import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

Image.MAX_IMAGE_PIXELS = None
A0_AT_400_DPI = (18724, 13244)
A3_AT_300_DPI = (4960, 3508)
Bar = tuple[float, float, float, float]


def enlarged(sheet: Path, size: tuple[int, int], to: Path) -> Path:
    Image.open(sheet).convert("L").resize(size, Image.Resampling.BICUBIC).save(to, compress_level=1)
    return to


def tiled(sheets: list[Path], size: tuple[int, int], to: Path) -> Path:
    """A large sheet that is as crowded as small ones are."""
    page, (across, down) = Image.new("L", size, 255), A3_AT_300_DPI
    corners = [(x, y) for y in range(0, size[1], down) for x in range(0, size[0], across)]
    for number, corner in enumerate(corners):
        page.paste(Image.open(sheets[number % len(sheets)]).convert("L").resize(A3_AT_300_DPI), corner)
    page.save(to, compress_level=1)
    return to


def bound(sheets: list[Path], count: int, to: Path) -> Path:
    """One TIFF file of so many pages."""
    pages = [Image.open(sheets[number % len(sheets)]).convert("L") for number in range(count)]
    pages[0].save(to, save_all=True, append_images=pages[1:], compression="tiff_lzw")
    return to


def plate(holes: int, to: Path) -> Path:
    """The top and the front of a drilled plate, as a DXF file or a picture."""
    pitch, radius, thickness, front = 12.0, 3.0, 10.0, -35.0
    columns = math.ceil(math.sqrt(1.5 * holes))
    width, depth = pitch * (columns + 1), pitch * (math.ceil(holes / columns) + 1)
    centers = [(pitch * (1 + i % columns), pitch * (1 + i // columns)) for i in range(holes)]
    visible: list[Bar] = []
    for low, high in [(0.0, depth), (front, front + thickness)]:
        visible += [
            (0, low, width, low),
            (0, high, width, high),
            (0, low, 0, high),
            (width, low, width, high),
        ]
    sides = sorted({x + side for x, _ in centers for side in (-radius, radius)})
    if to.suffix == ".dxf":
        drawing = ezdxf.new(setup=True, units=4)
        space = drawing.modelspace()
        for bar in visible:
            space.add_line(bar[:2], bar[2:])
        for x in sides:
            space.add_line((x, front), (x, front + thickness), dxfattribs={"linetype": "DASHED"})
        for center in centers:
            space.add_circle(center, radius)
        drawing.saveas(to)
        return to
    zoom, margin = 12, 20
    page = Image.new("L", (int((width + 2 * margin) * zoom), int((depth - front + 2 * margin) * zoom)), 255)
    pen = ImageDraw.Draw(page)

    def at(x: float, y: float) -> tuple[float, float]:
        return (x + margin) * zoom, (depth + margin - y) * zoom

    for bar in visible:
        pen.line([at(*bar[:2]), at(*bar[2:])], 0, 5)
    for x in sides:
        for start in (0, 2.7, 5.4, 8.1):
            pen.line([at(x, front + start), at(x, front + start + 1.9)], 0, 3)
    for x, y in centers:
        rim = radius + 2.5 / zoom
        pen.ellipse([at(x - rim, y + rim), at(x + rim, y - rim)], outline=0, width=5)
    page.filter(ImageFilter.GaussianBlur(0.6)).save(to)
    return to


def junk(folder: Path) -> list[Path]:
    """Pages that are no drawings."""
    chance, (across, down) = np.random.default_rng(1), A3_AT_300_DPI

    def clouds(cells: int) -> np.ndarray:
        small = Image.fromarray(chance.integers(0, 256, (cells * down // across, cells), np.uint8))
        return np.asarray(small.resize(A3_AT_300_DPI, Image.Resampling.BICUBIC), float)

    prose, words = Image.new("L", (2480, 3508), 255), random.Random(1)
    vocabulary = (
        "the a of shaft is turned between centres and then ground to size in 3 passes while cold".split()
    )
    for y in range(200, 3300, 56):
        line = " ".join(words.choices(vocabulary, k=19))
        ImageDraw.Draw(prose).text((200, y), line, 0, ImageFont.load_default(44))
    photograph = 0.5 * clouds(8) + 0.25 * clouds(40) + 0.15 * clouds(200) + 0.1 * clouds(1500)
    pages = {
        "photograph": Image.fromarray(np.clip(2 * photograph - 128, 0, 255).astype(np.uint8)),
        "prose": prose,
        "noise": Image.fromarray(chance.integers(0, 256, (down, across), np.uint8)),
        "black": Image.new("L", A3_AT_300_DPI, 0),
    }
    for name, page in pages.items():
        page.save(folder / f"{name}.png", compress_level=1)
    return [folder / f"{name}.png" for name in pages]


def past_the_limits(folder: Path) -> list[Path]:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    def dxf(blocks: str, entities: str) -> bytes:
        sections = f"0\nSECTION\n2\nBLOCKS\n{blocks}0\nENDSEC\n0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n"
        return f"{sections}0\nEOF\n".encode()

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 30000, 30000, 1, 0, 0, 0, 0))
    nested = "".join(f"0\nBLOCK\n2\nB{i}\n0\nINSERT\n2\nB{i + 1}\n0\nENDBLK\n" for i in range(40))
    files = {
        "pixels.png": b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(bytes(3751 * 30000))),
        "entities.dxf": dxf("", "0\nLINE\n8\n0\n10\n0.0\n20\n0.0\n11\n1.0\n21\n1.0\n" * 2_000_000),
        "nesting.dxf": dxf(nested, "0\nINSERT\n2\nB0\n"),
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)
    page = Image.new("1", (8, 8))
    page.save(folder / "pages.tif", save_all=True, append_images=[page] * 10_000)
    return [folder / name for name in [*files, "pages.tif"]]
