"""Brokers that are absent, old, strict, restarting or stalled."""

import contextlib
import re
import socket
from pathlib import Path

import pytest

from harness import wait_equal, wait_for
from mqtt_support import HANG_UP, KITCHEN, ONLINE, REFUSE, Relay, retained, settle, start


def resident_kilobytes(daemon):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{daemon.pid}/status").read_text())[1])


def test_an_absent_broker_is_logged_once_and_delays_nothing(lab):
    broker = lab.broker(start=False)
    daemon = lab.daemon(KITCHEN + "[mqtt]\nhost = localhost", broker=broker)
    daemon.wait_log("Connection refused; check that it is running")
    daemon.wait_online("kitchen")
    assert daemon.command("kitchen", text="early")["status"] == "done"
    broker.start()
    lab.mqtt(broker).wait("displayd/kitchen/state", lambda m: m.json["shown"][0] == "early")
    assert daemon.log().count("cannot connect to the MQTT broker at localhost") == 1


def test_a_password_is_checked_and_never_logged(lab):
    broker = lab.broker(users={"sign": "s3cret; #word"})
    daemon = lab.daemon(KITCHEN + "[mqtt]\nusername = sign\npassword = wr0ng", broker=broker)
    wait_for(lambda: broker.log().count("not authorised") >= 3)
    assert daemon.log().count("Not authorized; check username and password") == 1

    lab.path("password").write_text("s3cret; #word\n")
    daemon.reload(KITCHEN + "[mqtt]\nusername = sign\npassword_file = password")
    lab.mqtt(broker, username="sign", password="s3cret; #word").wait_retained(ONLINE, "online")
    assert "wr0ng" not in daemon.log() and "s3cret" not in daemon.log()


@pytest.mark.parametrize("answer", [REFUSE, HANG_UP], ids=["refuses", "hangs_up"])
def test_falls_back_to_mqtt_311(lab, broker, mqtt, answer):
    with contextlib.closing(Relay(broker, answer)) as relay:
        daemon = start(lab, relay, mqtt)
        assert mqtt.command("kitchen", text="old")["status"] == "done"
        assert "(MQTT 3.1.1)" in daemon.log() and "cannot connect" not in daemon.log()
        mqtt.publish("displayd/kitchen/set", "x" * 1_100_000)
        mqtt.wait("displayd/kitchen/result", lambda m: "too_large" in m.text)


def test_a_port_that_is_not_mqtt_is_named_as_such(lab):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(30)
        daemon = lab.daemon(f"{KITCHEN}[mqtt]\nhost = 127.0.0.1\nport = {server.getsockname()[1]}")
        for _ in ("5", "3.1.1"):
            with server.accept()[0] as connection:
                connection.recv(4096)
                connection.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n")
        daemon.wait_log("check the port, and whether it needs tls = true")


def test_a_stalled_broker_does_not_hold_up_the_stop(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt)
    broker.stall()
    assert daemon.command("kitchen", text="stalled")["status"] == "done"
    daemon.stop()


def test_two_daemons_with_one_name_are_told_so(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt)
    lab.daemon(KITCHEN, broker=broker)
    daemon.wait_log("give each its own")
    assert daemon.log().count("connected to") == 3


def test_a_broker_that_stops_reading_costs_no_memory_and_no_result(lab, broker):
    count, ballast = 1500, bytes(32768)
    mqtt = lab.mqtt(broker, topics=["displayd/kitchen/result", "displayd/kitchen/availability"])
    with contextlib.closing(Relay(broker)) as relay:
        daemon = start(lab, relay, mqtt, env={"ASAN_OPTIONS": "quarantine_size_mb=0"})
        before = resident_kilobytes(daemon)
        with relay.deaf():
            for number in range(count):
                sent = mqtt.publish("displayd/kitchen/set", {"id": number}, CorrelationData=ballast)
            wait_for(sent.is_published)
            wait_for(relay.daemon_has_stopped_reading)
            assert daemon.command("kitchen", text="over HTTP")["status"] == "done"
            assert resident_kilobytes(daemon) - before < 8192, "of 48 MB in results"
        wait_equal(lambda: len(mqtt.heard("displayd/kitchen/result")), count)
        assert [m.json["id"] for m in mqtt.heard("displayd/kitchen/result")] == list(range(count))


def test_key_presses_during_an_outage_do_not_come_late(lab, broker, mqtt):
    with contextlib.closing(Relay(broker)) as relay:
        daemon = start(lab, relay, mqtt, KITCHEN + "keys = pin0:low")
        relay.cut()
        daemon.wait_log("lost the MQTT broker")
        with daemon.http.events() as events:
            daemon.poke("kitchen", key="pin0")
            events.wait("key", lambda key: key["event_type"] == "release")
        mqtt.wait_retained(ONLINE, "offline")
        relay.open = True
        mqtt.wait_retained(ONLINE, "online")
        settle(mqtt)
        assert not mqtt.heard("displayd/kitchen/key")


def test_all_that_256_displays_retain_returns_after_a_restart_of_the_broker(lab):
    broker = lab.broker("max_queued_messages 1000")
    names = [f"d{number}" for number in range(256)]
    config = "".join(KITCHEN.replace("kitchen", name).replace("none", "temperature:3600")
                     for name in names)
    daemon = lab.daemon(config, broker=broker)

    def complete():
        online = list(retained(broker, "displayd/+/availability").values()).count("online")
        return online == 256 and [len(retained(broker, topic)) for topic in (
            "displayd/+/sensor/+", "displayd/+/state", "homeassistant/sensor/+/temperature/config")]

    wait_equal(complete, [256] * 3)
    broker.restart()
    wait_equal(complete, [256] * 3)
    assert daemon.log().count("connected to") == 2
    settle(lab.mqtt(broker, topics=["displayd/+/result"]), "d255")
