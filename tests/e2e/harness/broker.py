"""A private Mosquitto on loopback."""

import getpass
import os
import shutil
import subprocess
import textwrap
from pathlib import Path
from typing import Mapping

from .ports import free_port
from .process import Process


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


def _write_passwords(path: Path, users: Mapping[str, str]) -> Path:
    path.touch(0o600)
    for name, password in users.items():
        subprocess.run(["mosquitto_passwd", "-b", path, name, password], check=True)
    return path
