"""Drives the review pages in headless Chromium: mends a sheet with a wrong dimension, and tries every tool.

usage: review_in_browser.py SCAN2SOLID TRAPS [SCREENSHOT.png], where TRAPS is the exam's `traps` set.
"""

import http.client
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

sys.path.insert(0, str(Path(__file__).parent / "exam"))
import solids

PROGRAM, TRAPS = sys.argv[1], Path(sys.argv[2])
MARKUP = "<img src=x onerror=alert(1)>"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def report(folder):
    return json.loads((folder / "report.json").read_text())


def answer(page, text):
    with page.expect_navigation():
        page.keyboard.type(text)
        page.keyboard.press("Enter")


def click(page, *places):
    """At places as the report gives them."""
    to_screen = "p => new DOMPoint(...inPicture(p)).matrixTransform(sheet.getScreenCTM()).toJSON()"
    for place in places:
        point = page.evaluate(to_screen, place)
        page.mouse.click(point["x"], point["y"])


def press(page, key):
    with page.expect_navigation():
        page.keyboard.press(key)


def mend_the_trap(page, folder, truth):
    """By keyboard alone."""
    wrong = max(
        (d for d in report(folder)["dimensions"] if d["drawn"]),
        key=lambda d: abs(d["drawn"] / d["value"] - 1),
    )
    assert not solids.judge(folder / "model.step", truth, 0.1)["right"]
    page.screenshot(path=sys.argv[3]) if sys.argv[3:] else None
    for key in ("j", "t", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#answer")).to_have_value(wrong["text"])
    answer(page, str(round(wrong["drawn"])))
    expect(page.locator("#badges")).to_contain_text("verified")
    assert solids.judge(folder / "model.step", truth, 0.1)["right"]


def try_the_tools(page, folder):
    def holes():
        return [w for w in report(folder)["wires"] if w["kind"] == "circle" and w["layer"] == "visible"]

    page.keyboard.press("f")
    hole, count = holes()[0], len(holes())
    rim = [own + hole["radius"] * way for own, way in zip(hole["center"], (0.6, 0.8), strict=True)]
    page.evaluate("p => lookAt(p)", hole["center"])
    page.keyboard.press("d")
    with page.expect_navigation():
        click(page, rim)
    assert len(holes()) == count - 1
    page.keyboard.press("c")
    click(page, hole["center"], rim)
    answer(page, "hid")
    page.keyboard.press("l")
    click(page, rim)
    answer(page, "v")
    assert len(holes()) == count
    for _ in range(3):
        press(page, "z")
    assert hole in holes()
    size = report(folder)["solid"]["size"]
    across = [[hole["center"][0] + side * hole["radius"], hole["center"][1]] for side in (-1, 1)]
    page.keyboard.press("m")
    click(page, *across)
    typed = f"{2 * hole['radius'] * report(folder)['mm_per_pixel']:.2f}"
    answer(page, typed)
    assert typed in [d["text"] for d in report(folder)["dimensions"]]
    press(page, "z")
    page.keyboard.press("u")
    answer(page, "cm")
    assert abs(report(folder)["solid"]["size"][0] / size[0] - 10) < 1e-3
    press(page, "z")


def check_the_guards(port, out):
    def status(method, path, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", port)
        connection.request(method, path, "{}" if method == "POST" else None, headers)
        return connection.getresponse().status

    (out.parent / "private.txt").write_text("not for the browser")
    (out / "link.txt").symlink_to(out.parent / "private.txt")
    assert status("GET", "/summary.csv") == 200
    assert [status("GET", path) for path in ("/../private.txt", "/%2e%2e/private.txt", "/link.txt")] == [
        404
    ] * 3
    assert status("GET", "/", Host=f"other.test:{port}") == 403
    assert status("POST", "/a/corrections.json", Origin="http://other.test") == 403
    assert status("POST", "/a/corrections.json") == 403
    assert status("POST", "/a/corrections.json", Origin=f"http://127.0.0.1:{port}") == 400


def review(page, url, out, trap):
    page.goto((out / "a/review.html").as_uri())
    expect(page.locator("#hint")).to_contain_text("scan2solid review")
    page.goto(url)
    expect(page.locator("#rows")).to_contain_text(MARKUP)
    page.locator("#filter").fill("onerror")
    expect(page.locator("#rows tr")).to_have_count(1)
    page.goto(url + "a/review.html")
    mend_the_trap(page, out / "a", trap)
    try_the_tools(page, out / "a")
    page.keyboard.press("y")
    answer(page, "</script>" + MARKUP)
    expect(page.locator("#name")).to_have_text(MARKUP)
    page.goto(url + "a/review.html")
    expect(page.locator("#badges")).to_contain_text("accepted </script>" + MARKUP)
    assert ",accepted," in (out / "summary.csv").read_text()


def main(folder):
    scan, out = min(TRAPS.glob("scans/*.png")), folder / "out"
    (folder / "in").mkdir()
    for name in ("a", MARKUP):
        shutil.copy(scan, folder / "in" / f"{name}.png")
    convert = [PROGRAM, "convert", folder / "in", "-o", out]
    subprocess.run(convert, check=True)
    with subprocess.Popen([PROGRAM, "review", out], stdout=subprocess.PIPE, text=True) as server:
        try:
            url, port = re.search(r"(http://127.0.0.1:(\d+)/)", server.stdout.readline()).groups()
            check_the_guards(int(port), out)
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
                page, faults = browser.new_page(viewport={"width": 1400, "height": 860}), []
                page.on("pageerror", lambda error: faults.append(error))
                page.on("dialog", lambda dialog: faults.append(dialog.message))
                review(page, url, out, TRAPS / "truth" / f"{scan.stem}.step")
                assert not faults, faults
        finally:
            server.kill()
    subprocess.run([*convert, "--force"], check=True)
    assert (report(out / "a")["status"], report(out / "a")["decision"]["ruling"]) == ("verified", "accepted")


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
