"""LCDproc's server as a second host for our emulators. It listens on loopback only.

    lcdd = Lcdd(lab.path("lcdd"), "MtxOrb", {"Device": lab.path("tty"), "Type": "lkd"})
    lcdd.start()
    lcdd.show("first line", "second line")
    lcdd.close()
"""

import getpass
import shutil
import socket
from pathlib import Path
from typing import Any, Mapping, Sequence, TextIO

from .ports import free_port, is_listening
from .process import Process, shim
from .waiting import TIMEOUT

PROGRAM = shutil.which("LCDd") or "/usr/sbin/LCDd"
EVENTS = ("listen", "ignore", "key", "menuevent")


def driver_folder(driver: str) -> Path:
    found = sorted(Path("/usr/lib").glob(f"*/lcdproc/{driver}.so"))
    assert found, f"LCDd has no driver {driver}: install lcdproc and lcdproc-extra-drivers"
    return found[0].parent


def _section(name: str, options: Mapping[str, Any]) -> str:
    return f"[{name}]\n" + "".join(f"{key}={value}\n" for key, value in options.items())


class Lcdd(Process):
    """
    LCDd with one driver, and a client of it with one screen. `server` adds to the [server]
    section, as in {"FrameInterval": 10000}. The client's text is Latin-1.
    """

    def __init__(self, stem: Path, driver: str, options: Mapping[str, Any],
                 server: Mapping[str, Any] | None = None, env: Mapping[str, Any] | None = None,
                 preload: Sequence[str] = ()) -> None:
        assert "Device" in options, "without a Device, LCDd opens a port of this machine"
        super().__init__(stem)
        self.port = free_port()
        self.columns = self.rows = 0
        self.events: list[str] = []
        self._stream: TextIO | None = None
        self._reader: TextIO | None = None
        self._env = {name: str(value) for name, value in (env or {}).items()}
        self._env["LD_PRELOAD"] = " ".join(str(shim(name)) for name in preload)
        defaults = {"Driver": driver, "DriverPath": f"{driver_folder(driver)}/",
                    "Bind": "127.0.0.1", "Port": self.port, "User": getpass.getuser(),
                    "Foreground": "yes", "ReportToSyslog": "no", "ReportLevel": 3,
                    "ServerScreen": "blank", "Heartbeat": "off", "Backlight": "on"}
        self.config_path.write_text(_section("server", {**defaults, **(server or {})})
                                    + _section(driver, options))

    def start(self) -> None:
        self.spawn([PROGRAM, "-c", self.config_path], env=self._env)
        self.wait_ready(lambda: is_listening(self.port))
        with socket.create_connection(("127.0.0.1", self.port), TIMEOUT) as connection:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._reader = connection.makefile("r", encoding="latin-1")
            self._stream = connection.makefile("w", encoding="latin-1")
        self.send("hello")
        greeting = self._answer().split()
        self.columns = int(greeting[greeting.index("wid") + 1])
        self.rows = int(greeting[greeting.index("hgt") + 1])
        self.ask("screen_add main", "screen_set main -priority foreground",
                 *(f"widget_add main row{row} string" for row in range(1, self.rows + 1)))

    def _line(self) -> str:
        line = self._reader.readline()
        assert line, f"LCDd closed the connection:\n{self.log()}"
        return line.strip()

    def _answer(self) -> str:
        while (line := self._line()).startswith(EVENTS):
            self.events.append(line)
        return line

    def send(self, *commands: str) -> None:
        """In one write, without waiting. Each command's answer must be taken by `confirm`."""
        self._stream.write("".join(f"{command}\n" for command in commands))
        self._stream.flush()

    def confirm(self, count: int = 1) -> None:
        for _ in range(count):
            answer = self._answer()
            assert answer == "success", answer

    def ask(self, *commands: str) -> None:
        self.send(*commands)
        self.confirm(len(commands))

    @staticmethod
    def row_command(row: int, text: str) -> str:
        """Rows count from 1."""
        escaped = text.replace("\\", "\\\\").replace('"', '\\"')
        return f'widget_set main row{row} 1 {row} "{escaped}"'

    def show(self, *lines: str) -> None:
        """These lines, and blank ones after them."""
        padded = [*lines, *[""] * (self.rows - len(lines))]
        self.ask(*(self.row_command(row, text) for row, text in enumerate(padded, 1)))

    def wait_event(self, event: str) -> None:
        while event not in self.events:
            self.events.append(self._line())

    def close(self) -> None:
        """Kills it: on SIGTERM it would send its farewell, perhaps in the middle of a command."""
        if self.popen is not None:
            self.kill()
        if self._stream:
            self._stream.close()
            self._reader.close()
