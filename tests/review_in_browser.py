"""Drives the review pages in headless Chromium, from an empty folder to an archive of accepted sheets.

usage: review_in_browser.py SCAN2SOLID TRAPS [SCREENSHOT.png], where TRAPS is the exam's `traps` set.
"""

import http.client
import json
import math
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import ezdxf
from playwright.sync_api import expect
from review_page import REBUILD, Keyboard, Mouse, served

sys.path.insert(0, str(Path(__file__).parent / "exam"))
import solids

PROGRAM, TRAPS = sys.argv[1], Path(sys.argv[2])
MARKUP = "<img src=x onerror=alert(1)>"
PLATE, HOLE = 60 * 40 * 10, math.pi * 4**2 * 10


def write_sketch(path):
    """A plate's face with a broken outline and stray lines, and beside it a pin."""
    document = ezdxf.new(units=4)
    space = document.modelspace()
    for ends in [
        (0, 0, 25, 0),
        (35, 0, 60, 0),
        (60, 0, 60, 30),
        (75, 40, 0, 40),
        (0, 40, 5, 8),
        (8, 33, 18, 33),
    ]:
        space.add_line(ends[:2], ends[2:])
    for center, radius in [((20, 20), 4), ((50, 32), 2), ((50, 8), 2)]:
        space.add_circle(center, radius)
    space.add_lwpolyline([(90, 50), (120, 50), (120, 60), (90, 60)], close=True)
    space.add_text("PLATE", height=3).set_placement((0, -12))
    document.saveas(path)


def expect_volume(report, wanted):
    assert abs(report["solid"]["volume"] / wanted - 1) < 0.01, (report["solid"], wanted)


def try_the_tools(hands):
    hands.page.evaluate("lookOver([[-10, -20], [130, 70]].map(inPicture))")
    hands.use("Join", [(10, 0), (50, 0)])
    hands.use("Extend", [(60, 27)])
    hands.use("Trim", [(70, 40)])
    hands.use("Move end", [(4.5, 11), (0.2, 0.2)])
    hands.use("Delete", [(13, 33)])
    hands.use("Layer", [(52, 32)], "construction")
    hands.use("Select", [(45, 3), (55, 13)])
    hands.use("Delete", [])
    expect_volume(hands.use("Flat", [(40, 30)], "10"), PLATE - HOLE)
    straight, corner = ("this area", "straight back"), [(40, 0), (60, 0), (60, 20), (60, 20)]
    expect_volume(hands.use("Cut", corner, *straight, "0", "5"), PLATE - HOLE - 1000)
    expect_volume(hands.use("Fill", [(20, 20)] * 2, *straight, "2", "10"), PLATE - 0.2 * HOLE - 1000)
    for _ in range(2):
        hands.use("Undo", [])
    expect_volume(hands.use("Pattern", [(20, 20), (30, 20)], "4", "circle"), PLATE - 4 * HOLE)
    bored = PLATE - 4 * HOLE - 4 * math.pi * (36 - 16) * 3
    hands.use("Undo", [])
    hands.use("Hole", [(20, 20)], "counterbored", "8", "", "12", "3")
    expect_volume(hands.use("Pattern", [(20, 20), (30, 20)], "4", "circle"), bored)
    expect_volume(hands.use("Undo", []), PLATE - HOLE - math.pi * 20 * 3)
    expect_volume(hands.use("Redo", []), bored)
    for _ in range(2):
        hands.use("Undo", [])
    expect_volume(hands.use("Measure", [(0, 0), (60, 0)], "120"), 4 * (PLATE - HOLE))
    assert hands.use("Not a size", [(30, 0)])["dimensions"] == []
    hands.use("Bar", [(40, 15), (40, 25)], "visible")
    hands.use("Arc", [(40, 15), (45, 20), (40, 25)], "visible")
    cut = hands.use("Circle", [(8, 8), (11, 8)], "visible")
    assert abs(PLATE - HOLE - cut["solid"]["volume"] - math.pi * (12.5 + 9) * 10) < 120
    assert "PLATE" not in str(hands.use("Ignore", [(-3, -16), (20, -5)])["texts"])
    hands.use("Undo", [])
    expect_volume(hands.use("Turned", [(88, 55), (122, 55)]), math.pi * 25 * 30)
    hands.use("Undo", [])
    assert "figure-ignored" not in str(hands.use("No view", [(85, 45), (125, 65)])["findings"])
    hands.use("Box view", [(-4, -4), (64, 44)], "top")
    hands.use("Name", [(30, 30)], "front")
    assert "COVER" in str(hands.use("Retype", [(6, -10.5)], "COVER")["texts"])
    changes = json.loads((hands.folder / "corrections.json").read_text())["changes"]
    assert [change["kind"] for change in changes[-5:]] == ["circle", "figure", "figure", "view", "retype"]


def try_the_panels(hands):
    page, size = hands.page, hands.report()["solid"]["size"][0]
    volume = hands.report()["solid"]["volume"]
    hands.press("Cut")
    hands.box((50, 20), (66, 46))
    hands.answer("this area", "straight back")
    expect_volume(hands.report(), volume - 2000)
    hands.use("Undo", [])
    page.get_by_role("button", name="inch").click()
    assert abs(hands.report()["solid"]["size"][0] / size - 25.4) < 1e-3
    page.get_by_role("button", name="Changes").click()
    page.get_by_role("button", name="Remove").last.click()
    assert hands.report()["solid"]["size"][0] == size
    page.get_by_role("button", name="Title block").click()
    page.locator("#panel tr", has_text="number").click()
    hands.answer("A-17")
    assert hands.report()["title_block"]["number"] == "A-17"
    page.mouse.move(*hands.on_screen((60, 20)))
    assert page.evaluate("shown.lit.length") == 2, "the side's near and far edges"
    page.mouse.move(*hands.on_screen((70, 20)))
    corner = page.evaluate(
        "shown.shaded.project([30, 0, 40]).map(p => p * canvas.clientWidth / canvas.width)"
    )
    page.locator("#solid").hover(position={"x": corner[0], "y": corner[1]})
    assert page.evaluate("pointedAt.getAttribute('d')"), "the line of the edge that is pointed at"
    whole = page.locator("#solid").screenshot()
    page.get_by_role("button", name="Section across X").click()
    assert page.locator("#solid").screenshot() != whole


def share_a_unit(page, url, out):
    """It holds for another sheet once that is opened, and for a rejected one after it is taken back."""

    def units_of(name):
        page.goto(f"{url}{name}/review.html")
        return Mouse(page, out / name).report()["units"]

    def press(name, sheet):
        page.get_by_role("button", name="Changes").click()
        with page.expect_response("**/corrections.json"):
            page.get_by_role("button", name=name).last.click()
        return Mouse(page, out / sheet).report()["units"]

    assert units_of("mouse") == "mm"
    page.get_by_role("button", name="inch").click()
    # The next reply must be for the folder's change, and not for this one.
    assert Mouse(page, out / "mouse").report()["units"] == "inch"
    assert press("For the folder", "mouse") == "inch"
    assert "units" not in (out / "mouse/corrections.json").read_text()
    assert units_of("keys") == "inch"
    with page.expect_navigation():
        Keyboard(page, out / "keys").press("Reject")
        Keyboard(page, out / "keys").answer("")
    assert units_of("mouse") == "inch" and press("Remove for all", "mouse") == "mm"
    assert units_of("keys") == "inch"


def mend_the_trap(hands, truth):
    """By the finding's own offer."""
    assert not solids.judge(hands.folder / "model.step", truth, 0.1)["right"]
    hands.page.screenshot(path=sys.argv[3]) if sys.argv[3:] else None
    wrong = max(hands.report()["dimensions"], key=lambda d: abs((d["drawn"] or d["value"]) / d["value"] - 1))
    hands.page.locator("#findings").get_by_role("button", name="Retype").first.click()
    expect(hands.page.locator("#fields input")).to_have_value(wrong["text"])
    hands.answer(str(round(wrong["drawn"])))
    assert hands.report()["status"] == "verified"
    assert solids.judge(hands.folder / "model.step", truth, 0.1)["right"]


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
    assert status("POST", "/a/corrections.json") == status("POST", "/upload?name=b.png") == 403
    assert status("POST", "/a/corrections.json", Origin=f"http://127.0.0.1:{port}") == 400


def review(page, url, out, scan, sketch):
    page.goto(url)
    names = {"a.png": scan, "mouse.dxf": sketch, "keys.dxf": sketch, "../a.png": scan}
    files = [{"name": name, "mimeType": "", "buffer": path.read_bytes()} for name, path in names.items()]
    page.locator("#files").set_input_files(files)
    expect(page.locator("#rows tr")).to_have_count(4, timeout=REBUILD)
    for name, kind in (("keys", Keyboard), ("mouse", Mouse)):
        page.goto(f"{url}{name}/review.html")
        try_the_tools(kind(page, out / name))
    try_the_panels(Mouse(page, out / "mouse"))
    share_a_unit(page, url, out)
    page.goto(url + "a/review.html")
    mend_the_trap(Mouse(page, out / "a"), TRAPS / "truth" / f"{scan.stem}.step")
    with page.expect_navigation():
        Keyboard(page, out / "a").press("Accept")
        Keyboard(page, out / "a").answer("</script>" + MARKUP)
    page.goto((out / "a/review.html").as_uri())
    expect(page.locator("#badges")).to_contain_text("accepted </script>" + MARKUP)
    expect(page.locator("#hint")).to_contain_text("scan2solid review")
    page.goto(url)
    page.get_by_role("button", name="1 accepted").click()
    expect(page.locator("#rows tr")).to_have_count(1)
    with page.expect_download() as download:
        page.locator("#archive").click()
    assert zipfile.ZipFile(download.value.path()).read("a/model.step") == (out / "a/model.step").read_bytes()
    assert ",accepted," in (out / "summary.csv").read_text()


def main(folder):
    out, scan = folder / "out", min(TRAPS.glob("scans/*.png"))
    write_sketch(folder / f"{MARKUP}.dxf")
    with served(PROGRAM, out) as (page, url):
        review(page, url, out, scan, folder / f"{MARKUP}.dxf")
        check_the_guards(int(url.split(":")[2].strip("/")), out)
        convert = [PROGRAM, "convert", out / ".uploads/a.png", folder / f"{MARKUP}.dxf", "-o", out, "--force"]
        assert "1 accepted" in subprocess.run(convert, check=True, capture_output=True, text=True).stdout
        page.goto((out / "index.html").as_uri())
        expect(page.locator("#rows")).to_contain_text(MARKUP)
    assert json.loads((out / "a/report.json").read_text())["status"] == "verified"


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
