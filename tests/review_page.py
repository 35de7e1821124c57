"""A reviewer's hands on the review page, in headless Chromium: by mouse alone, or by keyboard alone."""

import contextlib
import json
import re
import shutil
import subprocess

from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
LAPTOP = {"width": 1366, "height": 700}
REBUILD = 60_000  # milliseconds, past the usual budget


@contextlib.contextmanager
def served(program, out):
    """Gives a browser's page and the address of the list of sheets. Fails on any error in a script."""
    with subprocess.Popen([program, "review", out], stdout=subprocess.PIPE, text=True) as server:
        try:
            url = re.search(r"http://127.0.0.1:\d+/", server.stdout.readline())[0]
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
                page, faults = browser.new_page(viewport=LAPTOP), []
                page.on("pageerror", lambda error: faults.append(error))
                page.on("dialog", lambda dialog: faults.append(dialog.message))
                yield page, url
                assert not faults, faults
        finally:
            server.kill()


class Mouse:
    """Places are as the report gives them."""

    def __init__(self, page, folder):
        self.page, self.folder = page, folder

    def report(self):
        expect(self.page.locator("body")).to_have_attribute("aria-busy", "false", timeout=REBUILD)
        return json.loads((self.folder / "report.json").read_text())

    def button(self, name):
        return self.page.locator("#tools button, #actions button", has_text=re.compile(f"^{name}.{{1,2}}$"))

    def press(self, name):
        self.button(name).click()

    def on_screen(self, place):
        script = "p => new DOMPoint(...inPicture(p)).matrixTransform(sheet.getScreenCTM()).toJSON()"
        point = self.page.evaluate(script, list(place))
        return point["x"], point["y"]

    def point(self, *places):
        for place in places:
            self.page.mouse.click(*self.on_screen(place))

    def box(self, one, other):
        self.page.mouse.move(*self.on_screen(one))
        self.page.mouse.down()
        self.page.mouse.move(*self.on_screen(other), steps=3)
        self.page.mouse.up()

    def answer(self, *answers):
        for i, own in enumerate(answers):
            field = self.page.locator("#fields label:visible :is(input, select)").nth(i)
            field.select_option(own) if field.evaluate("e => e.tagName") == "SELECT" else field.fill(own)
        self.page.get_by_role("button", name="OK").click()

    def use(self, name, places, *answers):
        """One action: a tool, its places and its answers. Gives the report that follows."""
        self.press(name)
        self.box(*places) if name in ("Box view", "No view", "Ignore", "Select") else self.point(*places)
        if answers:
            self.answer(*answers)
        return self.report()


class Keyboard(Mouse):
    def press(self, name):
        self.page.keyboard.press(self.button(name).locator("kbd").inner_text().lower().replace("⇧", "Shift+"))

    def point(self, *places):
        """Walks the sight to each place with the arrow keys, in long steps and then in short ones."""
        for place in places:
            for held, steps in (("", 15), ("Shift+", 200)):
                script = (
                    "p => [inPicture(p)[0] - frame.x, inPicture(p)[1] - frame.y].map(d => d / frame.size)"
                )
                ways = (("Left", "Right"), ("Up", "Down"))
                for share, keys in zip(self.page.evaluate(script, list(place)), ways, strict=True):
                    for _ in range(round(abs(share) * steps)):
                        self.page.keyboard.press(f"{held}Arrow{keys[share > 0]}")
            self.page.keyboard.press("Enter")

    def box(self, one, other):
        self.point(one, other)

    def answer(self, *answers):
        for i, own in enumerate(answers):
            if i:
                self.page.keyboard.press("Tab")
            self.page.keyboard.type(own)
        self.page.keyboard.press("Enter")
