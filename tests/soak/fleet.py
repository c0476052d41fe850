"""The displays under test, and what the soak knows of each without asking the daemon."""

from dataclasses import dataclass
from typing import Any, Mapping

from harness import Lab, free_port

# Damage that a protocol cannot notice stays until a repaint, which by default is a minute away.
REPAINT = "refresh = 3"


@dataclass(frozen=True)
class Line:
    columns: int
    numeric: bool = False  # seven segments: digits only, at the right


@dataclass(frozen=True)
class Action:
    """A command whose every run adds one to a counter of the emulator."""

    command: Mapping[str, Any]
    counter: str
    harmless: str  # a native command that takes its turn in the same queue


@dataclass(frozen=True)
class Sensor:
    name: str
    values: tuple[float, ...]  # each on a step of the device, and further apart than a dead band


@dataclass(frozen=True)
class Display:
    name: str
    port: str  # "pty:NAME", "tcp:NAME" or a node under /dev
    options: tuple[str, ...]
    lines: tuple[Line, ...]
    dimmable: bool = True
    checksum: bool = False
    switches: tuple[tuple[str, str], ...] = ()  # group and name
    action: Action | None = None
    sensors: tuple[Sensor, ...] = ()  # only those that a checksum protects

    @property
    def serial(self) -> bool:
        return not self.port.startswith("/dev/")


def _native(counter: str, harmless: str, command: str, **arguments: Any) -> Action:
    return Action({"native": {"command": command, **arguments}}, counter, harmless)


def _slave(address: int) -> Display:
    return Display(f"mca{address}", "pty:rs485",
                   ("protocol = mca2x16", "baud = 57600", f"address = {address}", "echo = true",
                    "line1 = 7seg 6", "sensors = none", REPAINT),
                   (Line(6, numeric=True),), action=_native("restarts", "select_slave", "restart"))


def _ks480(name: str, port: str, *options: str) -> Display:
    return Display(name, port, ("protocol = ks480", "glass = demo", REPAINT, *options),
                   (Line(12), Line(6, numeric=True), Line(8)), dimmable=False, checksum=True,
                   switches=(("symbols", "bell"), ("leds", "2")),
                   action=Action({"beep": {"duration": 0.05}}, "beeps", "read_status"))


TEMPERATURE = Sensor("temperature", tuple(half / 2 for half in range(-40, 160, 3)))
ANALOG = Sensor("analog0", tuple(round(raw * 5 / 1023, 3) for raw in range(0, 1024, 31)))

FLEET = (
    Display("superlcd", "pty:superlcd",
            ("protocol = superlcd", "keys = pin0:low", "sensors = temperature:0.3 analog0:0.2",
             REPAINT),
            (Line(20),) * 2, dimmable=False, checksum=True, switches=(("outputs", "3"),),
            action=_native("stores", "read_temp", "store_peak", delay=5),
            sensors=(TEMPERATURE, ANALOG)),
    Display("dca", "tcp:dca",
            ("protocol = dca2x16", "baud = 38400", "line1 = 7seg 4", "line2 = 14seg 10", REPAINT,
             "emulator = wiring=bpadgcfe inverted=true"),
            (Line(4, numeric=True), Line(10))),
    _slave(1), _slave(2), _slave(3),
    Display("bifc", "pty:bifc", ("protocol = bifc", "columns = 8", REPAINT),
            (Line(8, numeric=True),)),
    _ks480("ks480_i2c", "/dev/i2c-1", "event_gpio = gpiochip0:17"),
    _ks480("ks480_spi", "/dev/spidev0.0"),
    Display("matrixorbital", "tcp:matrixorbital", ("protocol = matrixorbital", REPAINT),
            (Line(20),) * 4, switches=(("outputs", "2"),),
            action=_native("stores", "read_version", "write_customer_data", data="5a" * 16)),
    Display("crystalfontz", "pty:crystalfontz",
            ("protocol = crystalfontz", "sensors = temperature:1", "refresh = 0"),
            (Line(20),) * 4, checksum=True, switches=(("leds", "red1"),),
            action=_native("host_pulses", "read_version", "reset_host"), sensors=(TEMPERATURE,)),
    Display("hd44780", "/dev/i2c-2", ("protocol = hd44780", REPAINT), (Line(16),) * 2,
            dimmable=False),
    Display("mcp23008", "/dev/i2c-2", ("protocol = hd44780", "backpack = adafruit", REPAINT),
            (Line(16),) * 2, dimmable=False),
    Display("plate", "/dev/i2c-4", ("protocol = hd44780", "backpack = adafruit_plate", REPAINT),
            (Line(16),) * 2, dimmable=False),
    Display("ssd1306", "/dev/i2c-4", ("protocol = ssd1306", "shift = 2", REPAINT), (Line(20),) * 5),
    Display("sh1106", "/dev/spidev2.0",
            ("protocol = sh1106", "dc_gpio = gpiochip0:5", "reset_gpio = gpiochip0:6",
             "rotation = 90", REPAINT), (Line(10),) * 8),
    Display("ht16k33", "/dev/i2c-4", ("protocol = ht16k33", "keys = up:0:1", REPAINT),
            (Line(4, numeric=True),)),
    Display("ht16k33_matrix", "/dev/i2c-4",
            ("protocol = ht16k33", "address = 0x71", "board = 16x8", REPAINT), (Line(2),)),
    Display("max7219", "/dev/spidev1.0",
            ("protocol = max7219", "line1 = matrix 32", "line2 = 7seg 8", REPAINT,
             "emulator = wakes=lit shared_bus=true"), (Line(5), Line(8, numeric=True))),
    Display("tm1637", "/dev/gpiochip1",
            ("protocol = tm1637", "clk = 23", "dio = 24", "columns = 6", REPAINT),
            (Line(6, numeric=True),)),
)


def locate(lab: Lab, port: str) -> str:
    """The value of `port` in a config."""
    kind, _, name = port.partition(":")
    if kind == "tcp":
        return f"tcp://127.0.0.1:{free_port()}"
    return str(lab.path(name)) if kind == "pty" else port
