"""Private brokers on loopback: Mosquitto, and aedes."""

import getpass
import os
import shutil
import signal
import subprocess
import textwrap
from pathlib import Path
from typing import Mapping

from .ports import free_port
from .process import Process
from .waiting import wait_for


class Broker(Process):
    """
    `config` is more lines of mosquitto.conf for the listener on `port`, such as `certfile`.
    With `users` (names and passwords) it refuses anonymous clients. It keeps nothing over a
    restart, unless `config` has `persistence true`.
    """

    def __init__(self, stem: Path, config: str = "",
                 users: Mapping[str, str] | None = None) -> None:
        super().__init__(stem)
        self.port = free_port()
        self.saved = stem.with_name("mosquitto.db")
        lines = [f"user {getpass.getuser()}", "log_dest stderr", "set_tcp_nodelay true",
                 "max_queued_messages 0", f"persistence_location {stem.parent}/",
                 f"listener {self.port} 127.0.0.1"]
        if users:
            lines.append(f"password_file {_write_passwords(stem.with_suffix('.users'), users)}")
        elif "allow_anonymous" not in config:
            lines.append("allow_anonymous true")
        self.config_path.write_text("\n".join([*lines, textwrap.dedent(config), ""]))

    def start(self) -> None:
        program = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")
        assert program, "mosquitto is not installed"
        earlier = len(self.log())
        self.spawn([program, "-c", self.config_path])
        self.wait_ready(lambda: " running\n" in self.log()[earlier:])

    def restart(self) -> None:
        self.stop()
        self.start()

    def save(self) -> None:
        """With `persistence true`: what it retains now is what it has after a `kill`."""
        self.saved.unlink(missing_ok=True)
        self.signal(signal.SIGUSR1)
        wait_for(self.saved.exists, "the broker to save")


class Aedes(Process):
    version5 = False

    def __init__(self, stem: Path) -> None:
        super().__init__(stem)
        self.port = free_port()

    def start(self) -> None:
        self.spawn(["node", Path(__file__).with_name("aedes.js"), self.port])
        self.wait_ready(lambda: "running\n" in self.log())


def _write_passwords(path: Path, users: Mapping[str, str]) -> Path:
    path.touch(0o600)
    for name, password in users.items():
        subprocess.run(["mosquitto_passwd", "-b", path, name, password], check=True)
    return path
