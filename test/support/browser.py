"""A real Chromium, driven over WebDriver on loopback."""

import base64
import json
import os
import re
import shutil
import subprocess
from urllib.request import ProxyHandler, Request, build_opener

DRIVER = shutil.which("chromedriver")
_FLAGS = ["--headless", "--disable-gpu", "--no-first-run", "--window-size=1400,800"]
_FLAGS += ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_FLAGS += ["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-dev-shm-usage"]
_FLAGS += ["--no-sandbox"] if os.geteuid() == 0 else []


class Browser:
    def __enter__(self):
        # ROS puts libraries of its own on this path.
        environment = {k: v for k, v in os.environ.items() if k != "LD_LIBRARY_PATH"}
        command = [DRIVER, "--port=0"]
        self._driver = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment)
        ports = (re.search(r"successfully on port (\d+)", line) for line in self._driver.stdout)
        self._url = f"http://127.0.0.1:{next(filter(None, ports))[1]}/session"
        wishes = {"goog:chromeOptions": {"args": _FLAGS}, "goog:loggingPrefs": {"browser": "ALL"}}
        try:
            self._url += "/" + self._ask("", {"capabilities": {"alwaysMatch": wishes}})["sessionId"]
        except Exception:
            self._driver.terminate()
            raise
        return self

    def __exit__(self, *_):
        try:
            self._ask("", method="DELETE")
        finally:
            self._driver.terminate()
            self._driver.communicate()

    def _ask(self, path, body=None, method=None):
        data = None if body is None else json.dumps(body).encode()
        request = Request(self._url + path, data, method=method)
        with build_opener(ProxyHandler({})).open(request, timeout=120) as reply:
            return json.load(reply)["value"]

    def _element(self, selector):
        return self._ask("/element", {"using": "css selector", "value": selector})

    def open(self, path):
        self._ask("/url", {"url": path.as_uri()})

    def value(self, expression):
        return self._ask("/execute/sync", {"script": f"return {expression}", "args": []})

    def texts(self, selector):
        shown = f"[...document.querySelectorAll({selector!r})].filter(e => e.checkVisibility())"
        return self.value(f"{shown}.map(e => e.textContent)")

    def drag(self, selector, right=0):
        """Press in the middle of an element, and let go so many pixels to the right."""
        steps = [
            {"type": "pointerMove", "origin": self._element(selector), "x": 0, "y": 0},
            {"type": "pointerDown", "button": 0},
            {"type": "pointerMove", "origin": "pointer", "x": right, "y": 0},
            {"type": "pointerUp", "button": 0},
        ]
        self._ask("/actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": steps}]})

    def complaints(self):
        return [entry["message"] for entry in self._ask("/se/log", {"type": "browser"})]

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self._ask("/screenshot")))
