"""[screen] sections with several topics and displays, parts, notifications and no topic."""

import contextlib
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from harness import ROOT, Lab, run_displayd, wait_equal, wait_for
from mqtt_support import KITCHEN, REFUSE, Relay, settle, start

HALL = KITCHEN.replace("kitchen", "hall")
STORED = "[daemon]\nstate_dir = state\n"
SONG = """
[screen song]
display = kitchen hall
topic.artist = music/artist
topic.title = music/title
text = {artist}: {title}
"""
VERSIONS = pytest.mark.parametrize("answer", [None, REFUSE], ids=["mqtt5", "mqtt311"])


def screen(*keys):
    return "[screen s]\ndisplay = kitchen\n" + "\n".join(keys) + "\n"


def names(daemon, display="kitchen"):
    return [each["name"] for each in daemon.state(display)["screens"]]


def restart(daemon, mqtt):
    daemon.stop()
    mqtt.wait_retained("displayd/kitchen/availability", "offline")
    daemon.start()
    mqtt.wait_retained("displayd/kitchen/availability", "online")
    settle(mqtt)


def test_the_manuals_example_fills_two_displays(lab, broker, mqtt):
    example = re.search(r"(?s)```ini\n(.*?)```", (ROOT / "docs/screens.md").read_text())[1]
    mqtt.publish("solar/ac/power", "1250", retain=True)
    daemon = start(lab, broker, mqtt, KITCHEN + HALL + example)
    mqtt.publish("meter/status", {"total": -7.6})
    for display in ("kitchen", "hall"):
        daemon.wait_shown(display, "Sun           1.3 kW", "Grid            -8 W")


def test_parts_in_text_and_payloads_that_look_like_them(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt, KITCHEN + screen(
        "topic = t", r"text = {a}{@fill}|\n{level|bar} {level}%"))
    mqtt.publish("t", {"a": '{"bar":5}\n{@fill}', "level": 0})
    daemon.wait_shown("kitchen", '{"bar":5} {@fill}  |', "0%".rjust(20))
    mqtt.publish("t", {"level": 100})
    wait_for(lambda: re.fullmatch(r"(\S)\1{14} 100%", daemon.state("kitchen")["shown"][1]), "a bar")
    daemon.reload(KITCHEN)
    wait_equal(lambda: names(daemon), [])


def test_leds_without_a_value_are_dark_and_spoil_no_other_line(lab, broker, mqtt):
    leds = "[display kitchen]\nprotocol = dca2x16\nport = emulator\nline1 = 7seg 4\nline2 = bar 8\n"
    daemon = start(lab, broker, mqtt, leds + screen("topic = t", "line1 = {t}", "line2 = {l|bar}"))
    mqtt.publish("t", {"t": 1234, "l": 100})
    wait_for(lambda: daemon.state("kitchen")["shown"][1], "the bar")
    mqtt.publish("t", {"t": 4321, "l": "unavailable"})
    daemon.wait_shown("kitchen", "4321", "")


def test_a_clock_ticks_by_itself_without_a_broker(lab):
    daemon = lab.daemon(KITCHEN + screen("line1 = {@time|time %M:%S}", "size = 2"))
    seen = set()
    wait_for(lambda: seen.add(daemon.state("kitchen")["shown"][0].strip()) or len(seen - {""}) > 1,
             "a tick")
    assert all(re.fullmatch(r"\d\d:\d\d", each) for each in seen - {""})
    assert daemon.state("kitchen")["screens"][0]["size"] == 2


@VERSIONS
def test_a_restart_keeps_the_topic_that_is_not_retained(lab, broker, mqtt, answer):
    with contextlib.closing(Relay(broker, answer)) as relay:
        daemon = start(lab, relay, mqtt, STORED + KITCHEN + HALL + SONG)
        mqtt.publish("music/artist", "Abba")
        mqtt.publish("music/title", "SOS", retain=True)
        daemon.wait_shown("hall", "Abba: SOS")
        restart(daemon, mqtt)
        daemon.wait_shown("kitchen", "Abba: SOS")
        mqtt.publish("music/title", "Waterloo", retain=True)
        for display in ("kitchen", "hall"):
            daemon.wait_shown(display, "Abba: Waterloo")


@VERSIONS
def test_expired_screens_stay_away_until_their_section_changes(lab, broker, mqtt, answer):
    config = STORED + KITCHEN + HALL + SONG + "ttl = 1\n" + screen(
        "topic = music/+", "per_topic = true", "ttl = 1")
    with contextlib.closing(Relay(broker, answer)) as relay:
        daemon = start(lab, relay, mqtt, config)
        mqtt.publish("music/artist", "Abba", retain=True)
        mqtt.publish("music/title", "SOS", retain=True)
        settle(mqtt)
        wait_equal(lambda: names(daemon) + names(daemon, "hall"), [])
        restart(daemon, mqtt)
        assert names(daemon) + names(daemon, "hall") == []
        daemon.reload(config.replace("ttl = 1", "ttl = 900"))
        daemon.wait_shown("hall", "Abba: SOS")
        wait_equal(lambda: set(names(daemon)), {"song", "s/artist", "s/title"})


@VERSIONS
def test_a_replay_is_never_a_notification(lab, broker, mqtt, answer):
    config = KITCHEN + screen("topic = door", "notify = true", "duration = 0", "text = Door {}")
    mqtt.publish("door", "old", retain=True)
    with contextlib.closing(Relay(broker, answer)) as relay:
        daemon = start(lab, relay, mqtt, config)
        mqtt.publish("door", "open")
        daemon.wait_shown("kitchen", "Door open")
        daemon.reload(config.replace("Door", "Gate"))
        settle(mqtt)
        settle(mqtt)
        assert daemon.state("kitchen")["notifications"] == 1


def test_screens_on_one_topic_share_a_subscription_and_get_one_command_each(lab):
    broker = lab.broker("log_type all")
    mqtt = lab.mqtt(broker)
    mqtt.publish("shared", {"n": 7}, retain=True)
    daemon = start(lab, broker, mqtt, KITCHEN + "".join(
        f"[screen s{number}]\ndisplay = kitchen\ntopic = shared\ntext = {{n}}\n"
        for number in range(30)))
    daemon.wait_shown("kitchen", "7")
    assert names(daemon) == [f"s{number}" for number in range(30)]
    assert broker.log().count("\tshared (QoS") == 1

    def commands():
        metrics = daemon.http.get("/metrics").text
        return sum(map(int, re.findall(r"(?m)^displayd_commands_total\S* (\d+)", metrics)))
    wait_equal(commands, 30)


def test_check_warns_of_a_template_that_looks_mistaken(tmp_path):
    (tmp_path / "c").write_text("[mqtt]" + KITCHEN + screen("topic = t", "text = {t|round(1)}"))
    result = run_displayd("--check", "-c", tmp_path / "c")
    assert result.returncode == 0
    assert "/c:10: text: {t|round(1)} is taken as the name of a field" in result.stderr


def follow_the_address(folder):
    """Runs in a network namespace of its own, whose two interfaces lead only to each other."""
    def ip(*commands):
        subprocess.run(["ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)

    ip("link set lo up", "link add name one type veth peer name two",
       *(f"link set {name} addrgenmode none" for name in ("one", "two")),
       "link set one up", "link set two up")
    with Lab(Path(folder)) as lab:
        daemon = lab.daemon(KITCHEN + screen("text = {@address}"))
        daemon.wait_shown("kitchen", "--")
        for address, commands in [
            ("198.51.100.7", ["address add 169.254.0.9/16 dev two",
                              "address add 198.51.100.7/24 dev two"]),
            ("203.0.113.7", ["address add 203.0.113.7/24 dev one",
                             "route add default via 198.51.100.1 metric 600",
                             "route add default via 203.0.113.1 metric 100"]),
            ("198.51.100.7", ["route del default via 203.0.113.1"]),
        ]:
            ip(*commands)
            daemon.wait_shown("kitchen", address)
        links = json.loads(subprocess.check_output(["ip", "-json", "-stats", "link"]))
        assert [link["stats64"]["tx"]["packets"] for link in links[1:]] == [0, 0]
        ip("address flush dev one", "address flush dev two",
           "address add 2001:db8::7/64 dev one nodad")
        daemon.wait_shown("kitchen", "2001:db8::7")


def test_the_address_is_followed_without_a_packet(tmp_path):
    alone = ["unshare", "--map-root-user", "--net"]
    if subprocess.run([*alone, "true"]).returncode:
        pytest.skip("this machine allows no network namespace")
    code = f"import test_screens; test_screens.follow_the_address({str(tmp_path)!r})"
    subprocess.run([*alone, sys.executable, "-c", code], cwd=Path(__file__).parent, check=True)
