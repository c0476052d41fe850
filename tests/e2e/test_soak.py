"""A short soak, and proof that each of its checks can fail."""

import contextlib
import dataclasses
import os
import time

import pytest

from harness import wait_for
from http_lab import connect
from soak import model, resources
from soak.commands import Command
from soak.faults import FAULTS
from soak.fleet import FLEET
from soak.run import Finding, Plan, Soak

DISPLAYS = {display.name: display for display in FLEET}
LCD = DISPLAYS["crystalfontz"]


def test_every_protocol_survives_every_kind_of_fault(lab):
    soak = Soak(lab, seed=1)
    soak.run(Plan(seed=1, faults=60, rounds=3, seconds=120))
    assert soak.struck.total() >= 60
    assert {*+soak.struck} == {fault.name for fault in FAULTS}
    counts = soak.counts()
    assert all(counts[name] for name in ("done", "pending", "runs", "readings", "exact slots"))
    assert len(soak.usages) == 2


def settled(lab, display=LCD):
    """A soak of one display that has passed a checkpoint."""
    soak = Soak(lab, seed=1, fleet=[display])
    soak.checkpoint()
    return soak, soak.site.daemon, soak.users[0]


def finding(soak):
    soak.patience = 0.1
    with pytest.raises(Finding) as found:
        soak.checkpoint()
    return str(found.value)


def test_a_glass_that_differs_is_found(lab):
    soak, daemon, user = settled(lab, dataclasses.replace(LCD, sensors=()))
    user.post(Command({"brightness": 80}, {"brightness": 80}))
    for command, complaint in [({"line4": "Intruder"}, "it shows .*Intruder"),
                               ({"brightness": 60}, "its brightness is 60"),
                               ({"leds": {"red1": False}}, "red1 should be")]:
        assert daemon.command(LCD.name, **command)["status"] == "done"
        soak.patience = 0
        with pytest.raises(Finding, match=complaint):
            soak.checkpoint()


def test_a_color_that_differs_is_found(lab):
    soak, daemon, user = settled(lab, DISPLAYS["plate"])
    user.post(Command({"brightness": 100}, {"brightness": 100}))
    assert daemon.command("plate", color="#f00")["status"] == "done"
    assert "its color is" in finding(soak)


def test_an_action_that_ran_twice_is_found(lab):
    soak, daemon, user = settled(lab, DISPLAYS["ks480_spi"])
    beep = user.display.action.command
    user.post(Command(beep, acts=True, counted=True))
    assert daemon.command(user.display.name, **beep)["status"] == "done"
    assert "2 more beeps, with 1 asked for" in finding(soak)


def test_an_action_whose_answer_is_lost_runs_once(lab):
    """Few random faults strike just there."""
    quiet = ("protocol = crystalfontz", "sensors = none")
    soak, _, user = settled(lab, dataclasses.replace(LCD, sensors=(), options=quiet))
    user.device.fault("to_host", "drop")
    user.post(Command(LCD.action.command, acts=True, counted=True))
    soak.checkpoint()
    assert not user.device.withdraw_fault("to_host")
    assert user.tally.runs == 1


def test_a_wrong_reading_and_a_phantom_key_are_found(lab):
    soak, _, user = settled(lab, DISPLAYS["superlcd"])
    user.device.poke(sensor="temperature", value=99)
    user.device.poke(key="pin0", pressed=True)
    wait_for(lambda: all(text in str(soak.site.findings) for text in ("as 99", "touched a key")))
    assert "a wrong reading" in finding(soak)


def test_a_deleted_entity_and_a_daemon_that_stays_offline_are_found(lab):
    soak, _, _ = settled(lab, DISPLAYS["hd44780"])
    soak.site.mqtt.publish("homeassistant/notify/displayd_twin/notify/config", retain=True)
    wait_for(lambda: soak.site.findings)
    assert "was deleted" in finding(soak)
    soak.site.availability = "offline"
    assert "it is 'offline' on MQTT" in finding(soak)


def test_growth_is_found(lab):
    soak, daemon, _ = settled(lab, DISPLAYS["hd44780"])
    upload = "POST /api/v1/displays/hd44780 HTTP/1.1\r\nHost: localhost\r\n" \
             "Content-Length: 65000\r\n\r\n" + " " * 64000
    more = "[display more]\nprotocol = hd44780\nport = /dev/i2c-3\n"
    soak.site.bus.emulators(more)
    daemon.reload(soak.site.config() + more)
    with contextlib.ExitStack() as peers:
        for _ in range(300):
            peers.enter_context(connect(daemon, upload))
        wait_for(lambda: resources.measure(daemon.pid).memory > soak.usages[0].memory + 16000)
        found = finding(soak)
    assert all(f"{name} grew" in found for name in ("memory", "descriptors", "children"))


def test_state_that_is_stored_late_is_found(lab):
    soak, _, user = settled(lab, DISPLAYS["hd44780"])
    write = user.model.writes[-1]
    write.sent, write.settled = write.sent - 13, write.settled - 13
    wait_for(lab.path("state/state.json").exists)
    soak.site.check_stored()
    assert not soak.site.findings
    os.utime(lab.path("state/state.json"), (0, time.time() - 60))
    assert "is not stored" in finding(soak)


def test_a_kill_may_undo_only_the_latest_commands():
    glass = model.Model(LCD)
    for text, age in ("Older", 30), ("Stored", 20), ("Recent", 1):
        write = glass.begin({0: text})
        glass.end(write, accepted=True)
        write.sent, write.settled = write.sent - age, write.settled - age
    assert glass.expectation()[0] == {"Recent"}
    glass.note_kill(write.settled + 1)
    assert glass.expectation()[0] == {"Stored", "Recent"}


def test_a_command_without_a_result_is_in_doubt_until_a_later_one_has_passed_it():
    glass = model.Model(LCD)
    glass.begin({0: "Held up"})
    glass.end(glass.begin({0: "Over HTTP"}), accepted=True)
    glass.settle_before(glass.begin({}))
    assert glass.expectation()[0] == {"Held up", "Over HTTP"}
    glass.end(glass.begin({0: "Last"}), accepted=True)
    assert glass.expectation()[0] == {"Last"}
