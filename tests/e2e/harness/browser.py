"""A headless Chromium, driven through selenium."""

import os
import shutil
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webelement import WebElement

from .waiting import wait_equal, wait_for

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--no-proxy-server",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         "--disable-dev-shm-usage", "--lang=en-GB",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]

VISIBLE = "[...document.querySelectorAll(arguments[0])].filter((e) => e.checkVisibility())"


def program(name: str) -> str:
    path = shutil.which(name)
    assert path, f"{name} is not installed"
    return path


class Browser:
    """Elements are found by CSS selector, and only those that are shown. Use it in a `with`."""

    def __init__(self, profile: Path) -> None:
        options = webdriver.ChromeOptions()
        options.binary_location = program("chromium")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        for flag in [*FLAGS, *as_root, f"--user-data-dir={profile}"]:
            options.add_argument(flag)
        self.driver = webdriver.Chrome(service=Service(program("chromedriver")), options=options)

    def __enter__(self) -> "Browser":
        return self

    def __exit__(self, *_: Any) -> None:
        self.driver.quit()

    def emulate(self, width: int = 1280, height: int = 900, scheme: str = "light",
                phone: bool = False, scale: float = 1) -> None:
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": scale, "mobile": phone})
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": phone})
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {
            "features": [{"name": "prefers-color-scheme", "value": scheme}]})

    def run(self, script: str, *arguments: Any) -> Any:
        return self.driver.execute_script(script, *arguments)

    def find(self, selector: str) -> WebElement:
        """Waits for it."""
        return wait_for(lambda: self.run(f"return {VISIBLE}[0]", selector), selector)

    def click(self, text: str, within: str = "body") -> None:
        """Waits for the button with this text or label."""
        matches = "(e) => [e.textContent, e.ariaLabel].includes(arguments[1])"
        script = f"return {VISIBLE}.find({matches})"
        wait_for(lambda: self.run(script, f"{within} button", text), f"a button {text!r}").click()

    def texts(self, selector: str) -> list[str]:
        return self.run(f"return {VISIBLE}.map((e) => e.textContent)", selector)

    def wait_texts(self, selector: str, *texts: str) -> None:
        wait_equal(lambda: self.texts(selector), list(texts))

    def attribute(self, selector: str, name: str) -> str | None:
        return self.run(f"return {VISIBLE}[0]?.getAttribute(arguments[1])", selector, name)

    def style(self, selector: str, name: str) -> str:
        return self.run("return getComputedStyle(arguments[0]).getPropertyValue(arguments[1])",
                        self.driver.find_element(By.CSS_SELECTOR, selector), name)

    def complaints(self) -> list[str]:
        """Script errors and breaches of the content security policy since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["level"] == "SEVERE" and entry["source"] != "network"]
