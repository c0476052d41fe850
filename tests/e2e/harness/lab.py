"""Owns all that one test starts."""

import contextlib
from pathlib import Path
from typing import Any, Mapping, TypeVar

from .broker import Aedes, Broker
from .daemon import Daemon
from .emulators import Emulators
from .mock_broker import MockBroker
from .mqtt_client import MqttClient
from .process import Process

P = TypeVar("P", bound=Process)


class Lab:
    """
    At the end each process must stop cleanly, and no emulator may have lost a byte. Daemons stop
    first. All configs lie in `folder`, so relative paths in them start there.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._processes: list[Process] = []
        self._daemons, self._others = contextlib.ExitStack(), contextlib.ExitStack()

    def __enter__(self) -> "Lab":
        return self

    def __exit__(self, *_: Any) -> None:
        with self._others:
            self._daemons.close()

    def path(self, name: str) -> Path:
        return self.folder / name

    def _add(self, kind: type[P], *args: Any, **options: Any) -> P:
        stem = self.path(f"{kind.__name__.lower()}{len(self._processes) + 1}")
        process = kind(stem, *args, **options)
        self._processes.append(process)
        (self._daemons if kind is Daemon else self._others).callback(process.close)
        return process

    def broker(self, config: str = "", start: bool = True, **options: Any) -> Broker:
        broker = self._add(Broker, config, **options)
        if start:
            broker.start()
        return broker

    def aedes(self) -> Aedes:
        aedes = self._add(Aedes)
        aedes.start()
        return aedes

    def mock_broker(self, **habits: Any) -> MockBroker:
        broker = MockBroker(**habits)
        self._others.callback(broker.close)
        return broker

    def daemon(self, config: str, start: bool = True, **options: Any) -> Daemon:
        daemon = self._add(Daemon, config, **options)
        if start:
            daemon.start()
        return daemon

    def emulators(self, config: str, env: Mapping[str, Any] | None = None) -> Emulators:
        emulators = self._add(Emulators, config, env)
        emulators.start()
        return emulators

    def mqtt(self, broker: Broker, **options: Any) -> MqttClient:
        client = MqttClient(options.pop("port", broker.port),
                            version5=getattr(broker, "version5", True), **options)
        self._others.callback(client.close)
        return client

    def logs(self, lines: int = 80) -> list[tuple[str, str]]:
        """The name and the end of each log that is not empty."""
        return [(process.log_path.name, "\n".join(process.log().splitlines()[-lines:]))
                for process in self._processes if process.log()]
