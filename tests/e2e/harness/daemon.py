"""The built daemon, run from the text of a config."""

import re
import signal
import textwrap
from pathlib import Path
from typing import Any, Mapping, Sequence

from .broker import Broker
from .http_client import HttpClient
from .ports import free_port
from .process import DISPLAYD, Process, environment
from .waiting import wait_equal, wait_for

LOSS_REPORT = re.compile(r".*emulator lost.*")


def with_defaults(config: str, section: str, **keys: Any) -> str:
    """Adds the keys that a section lacks, and the section itself if need be."""
    found = re.search(rf"^\s*\[{section}\].*((?:\n(?!\s*\[).*)*)", config, re.MULTILINE)
    body = found[1] if found else ""
    added = "".join(f"\n{key} = {value}" for key, value in keys.items()
                    if not re.search(rf"^\s*{key}\s*=", body, re.MULTILINE))
    if not found:
        return f"{config}\n[{section}]{added}\n"
    return config[:found.end()] + added + config[found.end():]


def pad_lines(lines: Sequence[str], like: Sequence[str]) -> list[str]:
    return [*lines, *[""] * (len(like) - len(lines))]


class Daemon(Process):
    """
    Unless the config says otherwise, its node is `test`, HTTP is on a free `port` of loopback and
    MQTT goes to `broker`. `preload` names shims, and `wrapper` is a command to run it under.
    It has started once it has logged the text `ready`.
    """

    def __init__(self, stem: Path, config: str, broker: Broker | None = None,
                 env: Mapping[str, Any] | None = None, preload: Sequence[str] = (),
                 args: Sequence[str] = (), wrapper: Sequence[str] = (), port: int | None = None,
                 ready: str = " started\n") -> None:
        super().__init__(stem)
        self.broker, self.ready = broker, ready
        self.env = environment(env, preload)
        self.command_line = [*wrapper, DISPLAYD, "-c", self.config_path, *args]
        self.port = port or free_port()
        self.http = HttpClient(self.port)
        self._losses_forgiven = False
        self.configure(config)

    def configure(self, config: str) -> None:
        config = with_defaults(textwrap.dedent(config), "daemon", node="test")
        config = with_defaults(config, "http", listen=f"127.0.0.1:{self.port}")
        if self.broker:
            config = with_defaults(config, "mqtt", host="127.0.0.1", port=self.broker.port)
        self.config_path.write_text(config)

    def start(self, wait: bool = True) -> None:
        earlier = len(self.log())
        self.spawn(self.command_line, env=self.env)
        if wait:
            self.wait_ready(lambda: self.ready in self.log()[earlier:])

    def restart(self) -> None:
        self.stop()
        self.start()

    def reload(self, config: str | None = None) -> None:
        """Does not wait for the outcome."""
        if config is not None:
            self.configure(config)
        self.signal(signal.SIGHUP)

    def forgive_losses(self) -> None:
        """For a test whose faults make the daemon's own emulators lose bytes."""
        self._losses_forgiven = True

    def close(self) -> None:
        self.stop()
        assert self._losses_forgiven or not LOSS_REPORT.findall(self.log())

    def state(self, display: str) -> dict[str, Any]:
        response = self.http.get(f"/api/v1/displays/{display}")
        assert response.status == 200, response.text
        return response.json

    def command(self, display: str, /, **command: Any) -> dict[str, Any]:
        """Posts a JSON command, and returns its result."""
        return self.http.post(f"/api/v1/displays/{display}", command).json

    def poke(self, display: str, /, **poke: Any) -> dict[str, Any]:
        """For a display with `port = emulator`."""
        response = self.http.post(f"/api/v1/displays/{display}/emulator", poke)
        assert response.status == 200, response.text
        return response.json

    def wait_online(self, *displays: str) -> None:
        for name in displays:
            wait_for(lambda: self.state(name)["online"],
                     lambda: f"{name} to come online: {self.state(name)['error']}")

    def wait_offline(self, display: str, reason: str = "") -> str:
        """Until it is offline with `reason` in its error. Returns the error."""
        def error() -> str | None:
            state = self.state(display)
            return None if state["online"] or reason not in (state["error"] or "") \
                else state["error"]
        return wait_for(error, lambda: f"{display} to be offline with {reason!r}; "
                                       f"its error: {self.state(display)['error']}")

    def wait_shown(self, display: str, *lines: str) -> None:
        """Until the device has confirmed these lines, and blank ones after them."""
        def shown() -> list[str]:
            return self.state(display)["shown"]
        wait_equal(shown, pad_lines(lines, like=shown()))
