"""HT16K33 boards behind a faked node: under the built daemon, and under a driver from npm."""

import json
import re
import subprocess
import sys

import pytest

from harness import ROOT, TIMEOUT, wait_equal, wait_for
from harness.bus import FakeBus
from harness.process import environment

NODE = "/dev/i2c-91"
HARNESS = ROOT / "tests/e2e/harness"


def section(board, more=""):
    return f"[display led]\nprotocol = ht16k33\nport = {NODE}\nboard = {board}\n{more}\n"


def test_a_clock_with_a_key_survives_a_power_cut(lab):
    daemon, devices = FakeBus(lab).start(section("7seg", "keys = snooze:1:4"))
    device = devices["led"]
    assert daemon.command("led", text="12:34", brightness=25)["status"] == "done"
    assert device.glass() == daemon.state("led")["shown"] == ["12:34"]
    with daemon.http.events("/api/v1/events?frames=true") as events:
        [line] = wait_for(lambda: events.named("frame"), "a frame")[0]["lines"]
    assert (line["colon_after"], line["colon"]) == (2, True)

    device.poke(power=False)
    device.poke(power=True)
    wait_equal(lambda: (device.glass(), device.look()["brightness"]), (["12:34"], 25))
    with daemon.http.events() as events:
        for count, pressed in enumerate([True, False], start=1):
            device.poke(key="snooze", pressed=pressed)
            wait_equal(lambda: len([event for event in events.named("key")
                                    if event["event_type"] != "hold"]), count)
        assert {event["key"] for event in events.named("key")} == {"snooze"}


@pytest.fixture
def outside_driver(lab):
    """It is written for a bundler, so its copy gets the endings that Node wants in imports."""
    folder = lab.path("driver")
    folder.mkdir()
    (folder / "package.json").write_text('{"type": "module"}')
    for source in (ROOT / "tests/node_modules/@thingssdk/ht16k33").glob("*.js"):
        (folder / source.name).write_text(re.sub(r"('\./\w+)'", r"\1.js'", source.read_text()))

    def draw(board, connect, content, brightness=15, blink_rate=0):
        bus = FakeBus(lab)
        device = bus.emulators(section(board))["led"]
        writes = subprocess.check_output(
            ["node", HARNESS / "ht16k33.js", folder, connect, json.dumps(content), str(brightness),
             str(blink_rate)], timeout=TIMEOUT)
        subprocess.run([sys.executable, HARNESS / "i2c_writer.py", NODE], input=writes, check=True,
                       env=environment(bus.env, preload=["bus"]), timeout=TIMEOUT)
        return device.look()
    return draw


@pytest.mark.parametrize("board, connect, text", [
    ("7seg", "connect7SegmentDisplay", "12:34"),
    ("7seg", "connect7SegmentDisplay", "-56.7"),
    ("14seg", "connect14SegmentDisplay", "KM.WT"),
    ("14seg", "connect14SegmentDisplay", "RGBJ")])
def test_an_outside_driver_writes_text(outside_driver, board, connect, text):
    look = outside_driver(board, connect, text, brightness=7, blink_rate=1)
    assert look["glass"] == [text]
    assert (look["brightness"], look["details"]["blink"]) == (50, 2)


PICTURE = ["####....#......#",
           "#........#....##",
           "###.......#..#.#",
           "#..........##..#",
           "#......#........",
           "................",
           ".#..............",
           "......##.......#"]


@pytest.mark.parametrize("width", [8, 16])
def test_an_outside_driver_draws_dots(outside_driver, width):
    """It takes rows from the top, in bytes whose lowest bit is at the left."""
    rows = [int(row[left:left + 8][::-1].replace("#", "1").replace(".", "0"), 2)
            for row in PICTURE for left in range(0, width, 8)]
    [columns] = outside_driver(f"{width}x8", f"connect{width}x8Matrix", rows)["patterns"]
    assert (["".join(".#"[column >> y & 1] for column in columns) for y in range(8)]
            == [row[:width] for row in PICTURE])
