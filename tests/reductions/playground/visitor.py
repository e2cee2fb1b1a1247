"""Use a playground in a real browser. The benchmark does so too."""

import re
import shutil
import threading
from contextlib import contextmanager

from reductions.playground.serving import server_for

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def served(folder):
    with server_for(folder, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


class Visitor:
    """`incidents` has every console error, dialog and request to another place."""

    def __init__(self, browser, address, **options):
        self.context, self.incidents = browser.new_context(**options), []
        self.page = page = self.context.new_page()
        home = (address.partition("#")[0].removesuffix("index.html"), "blob:", "data:", "about:")
        page.set_default_timeout(300_000)
        page.on("console", lambda said: said.type == "error" and self.incidents.append(said.text))
        page.on("pageerror", self.incidents.append)
        page.on("dialog", lambda box: self.incidents.append(box.message) or box.accept())
        self.context.on("request", lambda r: r.url.startswith(home) or self.incidents.append(r.url))
        page.goto(address)
        page.wait_for_selector("#drafts option", state="attached")

    @property
    def code(self):
        return "\n".join(self.page.locator(".cm-line").all_text_contents())

    def write(self, code):
        self.page.click(".cm-content")
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(code)

    def press(self, button, **fields):
        """Wait for the answer, and give its text."""
        for name, value in fields.items():
            self.page.fill(f"#{name}", str(value))
        self.page.click(f"#{button}")
        self.page.wait_for_selector("#stop:disabled")
        return self.page.inner_text("#result")

    def counts(self):
        text = self.page.inner_text("#result")
        found = re.search(r"([\d,]+) yes, ([\d,]+) no, ([\d,]+) unknown", text)
        return [int(each.replace(",", "")) for each in found.groups()]

    def start(self, button, source=None, target=None):
        self.page.click("#new")
        for menu, name in (("#source", source), ("#target", target)):
            if name:
                self.page.select_option(menu, name)
        self.page.click(f"#{button}")
        self.page.wait_for_selector("#stop:disabled")

    def vertex(self, name):
        return self.page.locator(f'#board [data-name="{name}"]')

    def join(self, edges, how="click"):
        for name in edges.replace("-", " ").split():
            getattr(self.vertex(name), how)()

    def table(self):
        self.page.wait_for_selector('#tables[aria-busy="false"]')
        return self.page.inner_text("#tables")

    def download(self, label):
        with self.page.expect_download() as got:
            self.page.get_by_role("button", name=label).click()
        return got.value.path().read_text("utf-8")

    def link(self):
        self.page.click("#share")
        self.page.wait_for_selector("#sharing[open]")
        address = self.page.input_value("#link")
        self.page.keyboard.press("Escape")
        return address
