"""The programs that are compared. Each has its own emulated displays, broker and folder."""

import contextlib
import functools
import json
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Sequence, TypeVar

from harness import BUILD, TIMEOUT, Lab, wait_for
from harness.bus import FakeBus
from harness.dots import TERMINUS
from harness.lcdd import Lcdd
from harness.process import Process, environment

from .frames import Frame, Glass, PixelGlass
from .models import I2C, MATRIXORBITAL, Model
from .publisher import Publisher

C = TypeVar("C", bound="Contender")


class Contender:
    """A context manager. Its displays are called d0, d1, ...; `device` and `glass` are d0's."""

    title: str
    process: Process

    def __init__(self, models: Sequence[Model] = (MATRIXORBITAL,), sections: str = "") -> None:
        self._sections = sections  # of the config, beside the displays'
        self.models = {f"d{index}": model for index, model in enumerate(models)}

    def __enter__(self: C) -> C:
        with contextlib.ExitStack() as self._stack:
            folder = Path(self._stack.enter_context(tempfile.TemporaryDirectory(prefix="bench-")))
            self.lab = self._stack.enter_context(Lab(folder))
            self.bus = FakeBus(self.lab)
            self.config = "".join(model.section(name, folder)
                                  for name, model in self.models.items())
            self.emulators = self.bus.emulators(self.config)
            self.device = self.emulators["d0"]
            for name, model in self.models.items():
                if model.bits == I2C and not model.on_gpio:
                    self.emulators[name].set_i2c_clock(model.baud)
            self._start()
            self._stack = self._stack.pop_all()
        return self

    def __exit__(self, *_: Any) -> None:
        self._stack.close()

    @functools.cached_property
    def glass(self) -> Glass:
        """Watching costs the emulator time, so it starts at first need."""
        return (PixelGlass if self.models["d0"].pixels else Glass)(self.device)

    def _start(self) -> None:
        raise NotImplementedError

    def send(self, frame: Frame) -> float:
        """Does not wait. Returns the time just before it was sent."""
        raise NotImplementedError

    def wait(self, frame: Frame, sent: float, timeout: float = TIMEOUT) -> float:
        return self.glass.wait(frame, sent, timeout)

    def show(self, frame: Frame) -> float:
        """Returns how long it took to reach the glass."""
        glass = self.glass
        return glass.wait(frame, self.send(frame))


class MqttContender(Contender):
    def _start_broker(self) -> None:
        self.broker = self.lab.broker()
        self.publisher = Publisher(self.broker)
        self._stack.callback(self.publisher.close)

    def send(self, frame: Frame, display: str = "d0", key: str = "text") -> float:
        return self.publisher.publish(f"displayd/{display}/set/{key}", "\n".join(frame))


class Displayd(MqttContender):
    """As the service runs it: with MQTT, discovery, HTTP and stored state."""

    title = "displayd"

    def _start(self) -> None:
        self._start_broker()
        self.lab.path("state").mkdir()
        config = f"[daemon]\nstate_dir = {self.lab.path('state')}\n{self.config}{self._sections}"
        host = self.bus if any(model.node for model in self.models.values()) else self.lab
        client = self.lab.mqtt(self.broker, topics=["displayd/+/availability"])
        self.process = self.daemon = host.daemon(config, broker=self.broker)
        for name in self.models:
            client.wait_retained(f"displayd/{name}/availability", "online")
        client.close()

    def hear_results(self) -> None:
        self.publisher.subscribe("displayd/+/result")

    def result(self) -> tuple[float, str]:
        """The next one's time and status."""
        heard, payload = self.publisher.receive()
        return heard, json.loads(payload)["status"]


class Subscriber(MqttContender):
    """A program that takes the broker's port first, and prints "subscribed"."""

    def _start_program(self, program: Sequence[object], *arguments: object, **options: Any) -> None:
        self._start_broker()
        self.process = Process(self.lab.path("subscriber"))
        self.process.spawn([*program, self.broker.port, *arguments], **options)
        self._stack.callback(self.process.kill)
        self.process.wait_ready(lambda: "subscribed" in self.process.log())

    def _start_script(self, name: str, *arguments: object, **options: Any) -> None:
        self._start_program([sys.executable, Path(__file__).with_name(name)], "displayd/d0/set/+",
                            *arguments, **options)


class Script(Subscriber):
    title = "The script"

    def _start(self) -> None:
        self._start_script("script.py", self.lab.path("d0"), MATRIXORBITAL.baud)


class Luma(Subscriber):
    title = "The luma script"

    def _start(self) -> None:
        self._start_script("luma_script.py", self.models["d0"].node, TERMINUS,
                           env=environment(self.bus.env, ["bus"]))


class BareSubscriber(Subscriber):
    """It draws nothing: the last frame of a burst counts as shown once it has come."""

    title = "A bare subscriber"

    def __init__(self, burst: int) -> None:
        super().__init__()
        self._burst = burst

    def _start(self) -> None:
        self._start_program([BUILD / "tests" / "bare-subscriber"], self._burst)

    def wait(self, frame: Frame, sent: float, timeout: float = TIMEOUT) -> float:
        def latest() -> float:
            return max(map(float, self.process.log().split()[1:]), default=0)

        wait_for(lambda: latest() > sent, "the end of the burst", timeout)
        return latest() - sent


class Lcdproc(Contender):
    """It has no MQTT, so its client talks to it directly, and names only the rows that changed."""

    def __init__(self, frame_interval: int | None = None) -> None:
        super().__init__()
        self.title = f"LCDd, FrameInterval={frame_interval}" if frame_interval else "LCDd, default"
        self._server = {"FrameInterval": frame_interval} if frame_interval else {}
        self._sent: Frame = [""] * len(MATRIXORBITAL.widths)

    def _start(self) -> None:
        options = {"Device": self.lab.path("d0"), "Type": "lkd", "Size": "20x4",
                   "Speed": MATRIXORBITAL.baud}
        self.process = self.lcdd = Lcdd(self.lab.path("lcdd"), "MtxOrb", options, self._server)
        self._stack.callback(self.lcdd.close)
        self.lcdd.start()

    def send(self, frame: Frame) -> float:
        commands = [Lcdd.row_command(row + 1, line) for row, line in enumerate(frame)
                    if line != self._sent[row]]
        self._sent = frame
        now = time.monotonic()
        self.lcdd.send(*commands)
        return now
