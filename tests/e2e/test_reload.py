"""SIGHUP applies a new config, and disturbs only what it changes."""

import contextlib
import fcntl
import json
import os
import socket
from pathlib import Path

import pytest

from harness import HttpClient, free_port, wait_equal, wait_for

APPLIED, REFUSED = "reloaded the config", "not reloaded, the old config stays in force"


def lcd(name, port, more=""):
    return f"[display {name}]\nprotocol = superlcd\nport = {port}\nsensors = none\n{more}\n"


def slave(address, port, more="", baud=57600):
    return (f"[display slave{address}]\nprotocol = mca2x16\nport = {port}\nbaud = {baud}\n"
            f"address = {address}\nline1 = 7seg 3\nsegment_order = pgfedcba\nsensors = none\n"
            f"{more}\n")


def reload(daemon, config=None, outcome=APPLIED):
    earlier = daemon.log().count(outcome)
    daemon.reload(config)
    daemon.wait_log(outcome, earlier + 1)


def show(daemon, display, text):
    daemon.wait_online(display)
    assert daemon.command(display, text=text)["status"] == "done"


def names(daemon):
    return [state["name"] for state in daemon.http.get("/api/v1/displays").json["displays"]]


def times_opened(daemon, port):
    """Needs -v."""
    return daemon.log().count(f"{port}: opened with")


def holds(daemon, port):
    def targets():
        for descriptor in Path(f"/proc/{daemon.pid}/fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                yield os.readlink(descriptor)
    return os.path.realpath(port) in targets()


def test_an_unchanged_display_keeps_its_glass_and_its_port(lab):
    port = lab.path("tty")
    device = lab.emulators(lcd("kitchen", port))["kitchen"]
    daemon = lab.daemon(lcd("kitchen", port) + lcd("old", "emulator"), args=["-v"])
    show(daemon, "kitchen", "Stays")
    device.wait_glass("Stays")
    device.changes()
    device.wire(clear=True)

    respelt = f"[display kitchen] ; same\n  Sensors=none\nport = \"{port}\"\nprotocol = superlcd\n"
    reload(daemon, lcd("new", "emulator") + respelt)
    show(daemon, "new", "Added")
    assert daemon.command("kitchen", read="temperature")["status"] == "done"

    assert names(daemon) == ["new", "kitchen"]
    assert device.changes() == []
    assert b"Stays" not in device.wire().to_device
    assert times_opened(daemon, port) == 1
    assert daemon.state("kitchen")["shown"][0] == "Stays"


def test_a_changed_display_takes_its_content_to_the_new_port(lab):
    first, second = lab.path("first"), lab.path("second")
    devices = lab.emulators(lcd("first", first) + lcd("second", second))
    devices["first"].forgive_losses()  # it may be left in the middle of a command
    daemon = lab.daemon(lcd("kitchen", first))
    show(daemon, "kitchen", "Moves")
    assert holds(daemon, first)
    reload(daemon, lcd("kitchen", second))
    devices["second"].wait_glass("Moves")
    assert not holds(daemon, first)


def test_two_displays_can_swap_their_ports(lab):
    first, second = lab.path("first"), lab.path("second")
    devices = lab.emulators(lcd("a", first) + lcd("b", second))
    daemon = lab.daemon(lcd("a", first) + lcd("b", second))
    daemon.wait_online("a", "b")
    reload(daemon, lcd("a", second) + lcd("b", first))
    show(daemon, "a", "A")
    show(daemon, "b", "B")
    devices["a"].wait_glass("B")
    devices["b"].wait_glass("A")
    assert "in use" not in daemon.log()


def test_an_added_display_waits_for_a_port_that_is_in_use(lab):
    port = lab.path("tty")
    lab.emulators(lcd("new", port))
    daemon = lab.daemon(lcd("kitchen", "emulator"))
    with open(os.open(port, os.O_RDONLY | os.O_NOCTTY)) as other_program:
        fcntl.flock(other_program, fcntl.LOCK_EX)
        reload(daemon, lcd("kitchen", "emulator") + lcd("new", port))
        daemon.wait_offline("new", "in use")
        show(daemon, "kitchen", "Goes on")
    show(daemon, "new", "Free now")


def test_added_and_removed_displays_come_and_go_on_mqtt(lab, broker, mqtt):
    daemon = lab.daemon(lcd("old", "emulator"), broker=broker)
    mqtt.wait_retained("displayd/old/availability", "online")
    reload(daemon, lcd("new", "emulator"))
    mqtt.wait_retained("displayd/new/availability", "online")
    assert mqtt.command("new", text="Hello")["status"] == "done"
    wait_for(lambda: mqtt.latest("displayd/old/availability").text != "online", "old to go")
    assert daemon.http.get("/api/v1/displays/old").status == 404
    assert daemon.log().count("connected to the MQTT broker") == 1


def test_requests_that_wait_for_a_removed_display_get_their_answers(lab):
    daemon = lab.daemon("[display meter]\nprotocol = dca2x16\nport = emulator\nline1 = 7seg 4")
    daemon.wait_online("meter")
    with contextlib.ExitStack() as stack:
        # Each measurement takes 270 ms.
        requests = [stack.enter_context(contextlib.closing(
            daemon.http.send("POST", "/api/v1/displays/meter", {"read": "light"})))
            for _ in range(40)]
        assert requests[0].getresponse().status == 200
        reload(daemon, "")
        results = [json.load(request.getresponse()) for request in requests[1:]]
    assert "by a reload" in results[-1]["error"]["message"]
    assert all(result["status"] == "done" or result == results[-1] for result in results)


def test_slaves_change_come_and_go_while_their_neighbour_is_left_alone(lab):
    bus = lab.path("bus")
    devices = lab.emulators("".join(slave(address, bus) for address in (1, 2, 3, 4)))
    daemon = lab.daemon(slave(1, bus) + slave(2, bus) + slave(3, bus), args=["-v"])
    for address in 1, 2, 3:
        show(daemon, f"slave{address}", 100 + address)
    devices["slave2"].wait_glass("102")
    devices["slave2"].changes()

    # The one that goes is the one that opened the port.
    reload(daemon, slave(2, bus) + slave(3, bus, "brightness = 20") + slave(4, bus))
    show(daemon, "slave4", 104)
    devices["slave4"].wait_glass("104")
    wait_equal(lambda: devices["slave3"].look()["brightness"], pytest.approx(20, abs=2))
    devices["slave3"].wait_glass("103")
    assert devices["slave2"].changes() == []
    assert times_opened(daemon, bus) == 1
    assert names(daemon) == ["slave2", "slave3", "slave4"]


def test_a_whole_bus_changes_its_baud_rate(lab):
    bus = lab.path("bus")
    devices = lab.emulators(slave(1, bus) + slave(2, bus))
    for device in devices.devices.values():
        device.forgive_losses()
    daemon = lab.daemon(slave(1, bus, baud=38400) + slave(2, bus, baud=38400))
    daemon.wait_offline("slave1")
    reload(daemon, slave(1, bus) + slave(2, bus))
    show(daemon, "slave2", 2)
    devices["slave2"].wait_glass("  2")


def test_http_moves_and_stops_and_returns(lab):
    daemon = lab.daemon(lcd("kitchen", "emulator"))
    show(daemon, "kitchen", "Stays")
    moved = HttpClient(free_port())
    reload(daemon, lcd("kitchen", "emulator") + f"[http]\nlisten = 127.0.0.1:{moved.port}")
    assert moved.get("/healthz").status == 200
    with pytest.raises(ConnectionRefusedError):
        daemon.http.get("/healthz")

    reload(daemon, lcd("kitchen", "emulator") + "[http]\nlisten = off")
    with pytest.raises(ConnectionRefusedError):
        moved.get("/healthz")
    reload(daemon, lcd("kitchen", "emulator"))
    assert daemon.state("kitchen")["shown"][0] == "Stays"


def test_an_event_stream_lasts_until_its_token_is_replaced(lab):
    lab.path("token").write_text("old\n")
    daemon = lab.daemon("[http]\ntoken_file = token")
    daemon.http.token = "old"
    with daemon.http.events() as stream:
        reload(daemon, "[http]\ntoken_file = token\n" + lcd("new", "emulator"))
        stream.wait("state", lambda state: state["display"] == "new")

        lab.path("token").write_text("new\n")
        reload(daemon)
        wait_for(lambda: stream.ended, "the stream to end")
    assert daemon.http.get("/api/v1/displays").status == 401
    daemon.http.token = "new"
    assert names(daemon) == ["new"]


def test_mqtt_changes_its_prefix_and_its_broker_and_goes(lab, broker, mqtt):
    kitchen = lcd("kitchen", "emulator")
    daemon = lab.daemon(kitchen, broker=broker)
    mqtt.wait_retained("displayd/kitchen/availability", "online")

    reload(daemon, kitchen + "[mqtt]\nprefix = signs")
    mqtt.wait_retained("displayd/daemon/test/availability", "offline")
    mqtt.wait_retained("signs/kitchen/availability", "online")
    assert mqtt.command("kitchen", prefix="signs", text="Stays")["status"] == "done"

    daemon.broker = lab.broker()
    other = lab.mqtt(daemon.broker)
    reload(daemon, kitchen)
    mqtt.wait_retained("signs/daemon/test/availability", "offline")
    other.wait("displayd/kitchen/state", lambda message: message.json["shown"][0] == "Stays")

    daemon.broker = None
    reload(daemon, kitchen)
    other.wait_retained("displayd/daemon/test/availability", "offline")
    assert daemon.state("kitchen")["shown"][0] == "Stays"


def test_a_bad_config_is_reported_and_none_of_it_applies(lab, broker, mqtt):
    daemon = lab.daemon(lcd("kitchen", "emulator"), broker=broker)
    show(daemon, "kitchen", "Stays")
    daemon.wait_log("connected to the MQTT broker")
    lab.path("ca.pem").write_text("not a certificate")
    changed = lcd("new", "emulator") + "[http]\ntoken = new\n"
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for config, reason in [
            (changed + lcd("typo", "emulator", "colums = 20"), '.conf:'),
            (changed + f"listen = 127.0.0.1:{taken.getsockname()[1]}\n[mqtt]\nprefix = signs",
             "Address already in use"),
            (changed + f"listen = 127.0.0.1:{free_port()}\n[mqtt]\nca_file = ca.pem", "ca_file"),
        ]:
            reload(daemon, config, REFUSED)
            assert reason in daemon.log().rpartition(f"error: {REFUSED}")[2]
            assert names(daemon) == ["kitchen"]
    daemon.config_path.unlink()
    reload(daemon, outcome=REFUSED)

    assert daemon.state("kitchen")["shown"][0] == "Stays"
    assert mqtt.command("kitchen", text="Still here")["status"] == "done"
    assert daemon.log().count("connected to the MQTT broker") == 1
    reload(daemon, lcd("new", "emulator"))
    assert names(daemon) == ["new"]
