"""An outside check on our reading of three protocols: LCDproc's drivers draw on our emulators."""

import contextlib

import pytest

from harness import wait_equal
from harness.bus import FakeBus
from harness.lcdd import Lcdd

# LCDd's pin masks for the backpacks, by our names. Its defaults are those of the LCDXIO.
BACKPACKS = {
    "ywrobot": {"i2c_line_RS": 0x01, "i2c_line_RW": 0x02, "i2c_line_EN": 0x04, "i2c_line_BL": 0x08,
                "i2c_line_D4": 0x10, "i2c_line_D5": 0x20, "i2c_line_D6": 0x40, "i2c_line_D7": 0x80,
                "BacklightInvert": "yes"},
    "lcdxio": {},
}


@pytest.fixture
def start_lcdd(lab):
    with contextlib.ExitStack() as running:
        def start(driver, options, **more):
            lcdd = Lcdd(lab.path("lcdd"), driver, options, {"FrameInterval": 30000}, **more)
            running.callback(lcdd.close)
            lcdd.start()
            return lcdd
        yield start


def serial_device(lab, protocol, options):
    config = f"[display lcd]\nprotocol = {protocol}\nport = {lab.path('tty')}\n{options}"
    return lab.emulators(config)["lcd"]


def assert_draws(lcdd, device, first_line):
    """Every row, the last cell, and then a change in the middle."""
    columns = lcdd.columns
    lines = [first_line, *(f"row {row}".ljust(columns, "#") for row in range(2, lcdd.rows + 1))]
    lcdd.show(*lines)
    device.wait_glass(*lines)

    lines[-1] = lines[-1].replace("row", "ROW")
    lcdd.show(*lines)
    device.wait_glass(*lines)


def assert_draws_bar(lcdd, device):
    lcdd.show()
    lcdd.ask("widget_add main bar hbar", "widget_set main bar 1 2 11")
    device.wait_glass("", "██▏")


def assert_hears_key(lcdd, device, key, name):
    lcdd.ask(f"client_add_key -exclusively {name}")
    device.poke(key=key)
    lcdd.wait_event(f"key {name}")


@pytest.mark.parametrize("model, kind, size", [
    ("lk", "lkd", "20x4"), ("vfd", "vfd", "20x2"), ("adafruit", "lkd", "16x2")])
def test_mtxorb(lab, start_lcdd, model, kind, size):
    columns, rows = size.split("x")
    device = serial_device(lab, "matrixorbital",
                           f"model = {model}\ncolumns = {columns}\nrows = {rows}\n")
    # With an adjustable backlight, LCDd sends a VFD the brightness command of the LCDs.
    lcdd = start_lcdd("MtxOrb", {"Device": lab.path("tty"), "Type": kind, "Size": size,
                                 "Speed": 19200, "Brightness": 500, "KeyMap_E": "Enter",
                                 "hasAdjustableBacklight": "no" if kind == "vfd" else "yes"})
    assert_draws(lcdd, device, "Hello from LCDd")
    if model == "lk":
        assert device.look()["brightness"] == 50
        assert_draws_bar(lcdd, device)
        assert_hears_key(lcdd, device, "E", "Enter")
        lcdd.ask("output 5")
        wait_equal(lambda: device.look()["outputs"], ["1", "3"])


@pytest.mark.parametrize("model, baud, text, key", [
    (533, 19200, "Hello [533]", "enter"),
    (631, 115200, "Grüße 21° [$@_~]", "upper_right"),
    (633, 19200, "Hello [633]", "enter"),
    (635, 115200, "Ærø Ñandú à 5£ {é}", "enter")])
def test_cfontzpacket(lab, start_lcdd, model, baud, text, key):
    device = serial_device(lab, "crystalfontz", f"model = cfa{model}\nbaud = {baud}\n")
    lcdd = start_lcdd("CFontzPacket", {"Device": lab.path("tty"), "Model": model, "Speed": baud,
                                       "Brightness": 600})
    assert_draws(lcdd, device, text)
    assert device.look()["brightness"] == 60
    assert_hears_key(lcdd, device, key, "Enter")
    if model == 635:
        lcdd.ask(f"output {0x21}")
        wait_equal(lambda: device.look()["leds"], ["green1", "red2"])


@pytest.mark.parametrize("backpack, size, charset, charmap, text", [
    ("ywrobot", "20x4", "a00", "hd44780_default", "Grüße 21°C"),
    ("lcdxio", "16x2", "a02", "hd44780_euro", "Déjà vu à 21°C")])
def test_hd44780(lab, start_lcdd, backpack, size, charset, charmap, text):
    columns, rows = size.split("x")
    bus = FakeBus(lab)
    device = bus.emulators(f"""
        [display lcd]
        protocol = hd44780
        port = /dev/i2c-91
        columns = {columns}
        rows = {rows}
        backpack = {backpack}
        charset = {charset}
    """)["lcd"]
    options = {"ConnectionType": "i2c", "Device": "/dev/i2c-91", "Port": 0x27, "Size": size,
               "CharMap": charmap, "Backlight": "yes", **BACKPACKS[backpack]}
    lcdd = start_lcdd("hd44780", options, env=bus.env, preload=["bus"])
    assert_draws(lcdd, device, text)
    assert device.look()["brightness"] == 100
    if charset == "a00":
        assert_draws_bar(lcdd, device)


def test_piplate(lab, start_lcdd):
    """LCDd changes RS as it raises E, which the data sheet forbids and most controllers forgive."""
    bus = FakeBus(lab)
    device = bus.emulators("[display lcd]\nprotocol = hd44780\nport = /dev/i2c-91\n"
                           "backpack = adafruit_plate\nemulator = setup_time=false\n")["lcd"]
    names = {"select": "Enter", "up": "Up", "down": "Down", "left": "Left", "right": "Right"}
    options = {"ConnectionType": "piplate", "Device": "/dev/i2c-91", "Port": 0x20, "Size": "16x2",
               "Backlight": "yes", "Keypad": "yes",
               **{f"KeyDirect_{number}": name for number, name in enumerate(names.values(), 1)}}
    lcdd = start_lcdd("hd44780", options, env=bus.env, preload=["bus"])
    assert_draws(lcdd, device, "Grüße 21°C")
    assert_draws_bar(lcdd, device)
    assert device.look()["details"]["color"] == "FFFFFF"
    for key, name in names.items():
        assert_hears_key(lcdd, device, key, name)
