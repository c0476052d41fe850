"""`displayd --demo`, and the script that gives it a broker."""

import os
import re
import signal
import subprocess

from harness import BUILD, DISPLAYD, ROOT, TIMEOUT, HttpClient, wait_equal, wait_for
from harness.dots import picture
from reference.parts import read_tables

PRESS_INTERVAL = 10


def states(daemon):
    return daemon.http.get("/api/v1/displays").json["displays"]


def is_lit(look):
    return any(look["glass"]) or ("dots" in look and picture(look).getbbox())


def test_the_demo_fills_every_glass_moves_sensors_and_presses_a_key(lab, broker, mqtt):
    own = "[display own]\nprotocol = superlcd\nport = emulator"
    daemon = lab.daemon(own, broker=broker, args=["--demo"])
    for name in {state["name"] for state in states(daemon)} - {"own"}:
        path = f"/api/v1/displays/{name}/emulator"
        wait_for(lambda: is_lit(daemon.http.get(path).json), f"{name} to show something")
    daemon.wait_shown("dca2x16", "   -5.2°C", "OUTSIDE")
    assert daemon.state("own")["screens"] == []
    assert [state["name"] for state in states(daemon)[:3]] == ["ssd1306", "hd44780", "max7219"]

    press = mqtt.wait("displayd/+/key", timeout=PRESS_INTERVAL + TIMEOUT)
    assert (press.topic, press.json["key"]) == ("displayd/superlcd/key", "pin0")
    wait_for(lambda: len({m.text for m in mqtt.heard("displayd/superlcd/sensor/analog0")}) > 1,
             "a sensor to move")


def test_the_demo_leaves_the_users_content_alone(lab, broker):
    config = "[daemon]\nstate_dir = state\n[screen news]\ndisplay = crystalfontz\ntopic = news\n"
    daemon = lab.daemon(config, broker=broker, args=["--demo"])
    assert daemon.state("crystalfontz")["screens"] == []
    daemon.command("superlcd", text="Mine")
    daemon.command("hd44780", screen="main", remove=True)

    daemon.reload()
    wait_for(lambda: "reloaded the config" in daemon.log(), "the reload")
    daemon.wait_shown("superlcd", "Mine")
    assert daemon.state("hd44780")["screens"] == []

    daemon.restart()
    daemon.wait_shown("superlcd", "Mine")


def test_the_lines_that_the_demo_prints_work(lab):
    output = lab.path("demo.log")
    env = {**os.environ, "PATH": os.environ["PATH"] + ":/usr/sbin", "no_proxy": "*"}
    with output.open("w") as log:
        demo = subprocess.Popen([ROOT / "tests/demo", DISPLAYD], stdout=log, stderr=log, env=env)
    try:
        wait_for(lambda: "Ctrl-C" in output.read_text(), output.read_text)
        lines = re.findall(r"^  (\S.*)", output.read_text(), re.MULTILINE)
        http = HttpClient(int(re.search(r"Watch them at http://.*:(\d+)/", output.read_text())[1]))
        displays = http.get("/api/v1/displays").json["displays"]
        assert [len(display["screens"]) for display in displays] == [1] * len(displays)
        assert {display["name"] for display in displays} == set(read_tables(BUILD)["protocols"])

        for line in lines[:-1]:
            ran = subprocess.run(line, shell=True, env=env, capture_output=True, timeout=TIMEOUT)
            assert ran.returncode == 0 and b'"error"' not in ran.stdout, line
        assert http.get("/api/v1/displays/ssd1306").json["shown"][0] == "Hello"
        wait_equal(lambda: http.get("/api/v1/displays/superlcd/emulator").json["glass"],
                   ["Hello", ""])
        heard = subprocess.run(lines[-1] + " -C 3", shell=True, env=env, capture_output=True,
                               timeout=TIMEOUT)
        assert heard.stdout.count(b"displayd/") == 3
    finally:
        demo.send_signal(signal.SIGTERM)
        assert demo.wait(TIMEOUT) == 0
    assert "stopped" in output.read_text()
