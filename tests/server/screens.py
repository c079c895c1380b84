"""A person's browser, for tests. With SYMREL_SCREENSHOTS set to a folder, each page that is looked at is saved there."""

import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

from symrel.messages import Message, say

# axe-core tags each rule with the version of WCAG that brought it in, so level AA of 2.2 is all of these.
WCAG_22_AA = {
    "runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]},
    "resultTypes": ["violations"],
}


class Screen:
    """One person's browser. It notes every error of a script, and every request that leaves the service."""

    def __init__(self, browser, address, width, lang):
        phone = width < 600
        self.context = browser.new_context(
            viewport={"width": width, "height": 800}, locale={"en": "en-GB", "pt": "pt-PT"}[lang], timezone_id="Europe/Lisbon",
            base_url=address, has_touch=phone, permissions=["clipboard-read", "clipboard-write"],
        )  # fmt: skip
        self.page, self.width, self.lang, self.faults = self.context.new_page(), width, lang, []
        self.page.on("pageerror", self.note)
        self.page.on("console", lambda message: "Content Security" in message.text and self.note(message.text))
        # The addresses of platforms, which a test may add.
        self.others = ()
        self.page.on(
            "request",
            lambda request: request.url.startswith((address, "data:", *self.others)) or self.note(request.url),
        )
        self.page.on("dialog", lambda dialog: dialog.accept())

    def note(self, fault):
        self.faults.append(fault)

    def share_cookies_of(self, person):
        """Signs this browser in as a Person of classroom.py."""
        self.context.add_cookies(
            [{"name": c.name, "value": c.value, "url": person.address} for c in person.http.cookies]
        )

    def word(self, english):
        return say(Message(english), self.lang)

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=self.word(name)).first.click()

    def follow(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("link", name=self.word(name)).first.click()

    def save(self, name="Save", within=None):
        with self.page.expect_navigation():
            self.press(name, within)

    def fill(self, within=None, **fields):
        for name, value in fields.items():
            (within or self.page).locator(f"[name={name}]:visible").first.fill(value)

    def barriers(self, frame=None):
        """What axe-core finds against WCAG 2.2 AA on the page as it is now: each rule, with where it is broken."""
        # The scripts learn of a new width or font in the next frame.
        page = frame or self.page
        page.evaluate("document.fonts.ready.then(() => new Promise((drawn) => requestAnimationFrame(drawn)))")
        violations = Axe().run(page, options=WCAG_22_AA).response["violations"]
        return [
            f"{rule['id']} at {node['target']}: {node['failureSummary']}"
            for rule in violations
            for node in rule["nodes"]
        ]

    def look(self, name, frame=None):
        """The page, or this frame of it, must fit the screen, have raised no error, and put up no barrier."""
        assert (frame or self.page).evaluate("document.documentElement.scrollWidth") <= self.width, name
        assert not self.faults
        if folder := os.environ.get("SYMREL_SCREENSHOTS"):
            self.page.screenshot(path=Path(folder, f"{name}-{self.lang}-{self.width}.png"), full_page=True)
        barriers = self.barriers(frame)
        assert not barriers, "\n".join([name, *barriers])

    def look_at_both_widths(self, name):
        """On a desktop and on a phone, which leaves the screen as wide as it was."""
        for width in sorted((1200, 360), key=lambda width: width == self.width):
            self.width = width
            self.page.set_viewport_size({"width": self.width, "height": 800})
            self.look(name)
