"""Access lists that drop a daemon's traffic without a word, in a real Mosquitto."""

import contextlib
import signal

import pytest

from harness import wait_for
from mqtt_support import KITCHEN, retain, settle, start, warnings
from test_service import Manager

LOGIN = "[mqtt]\nusername = displayd\npassword = secret\n"
DISCOVERY = "topic readwrite homeassistant/+/+/+/config\ntopic read homeassistant/status\n"
RELEASED = "topic readwrite displayd/#\n" + DISCOVERY
HEALTHY = "1 of 1 displays online, broker connected"
FORBIDDEN = HEALTHY + "; its ACL forbids this daemon's topics"


@pytest.fixture
def manager():
    with contextlib.closing(Manager()) as manager:
        yield manager


def write_acl(lab, rules):
    lab.path("acl").write_text(f"user displayd\n{rules}\nuser admin\ntopic readwrite #\n")


def guarded(lab, rules):
    write_acl(lab, rules)
    broker = lab.broker(f"acl_file {lab.path('acl')}\nmax_queued_messages 1000",  # as it comes
                        users=dict.fromkeys(("displayd", "admin"), "secret"))
    return broker, lab.mqtt(broker, username="admin", password="secret")


@pytest.mark.parametrize("rules, needed", [
    ("topic write displayd/#\n" + DISCOVERY, "displayd/#"),
    ("topic read displayd/#\n" + DISCOVERY, "displayd/#"),
    ("topic readwrite signs/#\n", "displayd/#"),
    ("topic readwrite displayd/daemon/#\ntopic readwrite displayd/hall/#\n" + DISCOVERY,
     "displayd/#"),
    ("topic readwrite displayd/#\n", "homeassistant/+/+/+/config"),
], ids=["write_only", "read_only", "other_prefix", "other_display", "no_discovery"])
def test_it_is_named_in_the_log_and_the_status_line(lab, manager, rules, needed):
    broker, _ = guarded(lab, rules)
    daemon = lab.daemon(KITCHEN + LOGIN, broker=broker, env=manager.env)
    manager.wait_status(FORBIDDEN)
    assert [f"its ACL must let displayd read and write {needed}" in line
            for line in warnings(daemon)] == [True]


def test_a_daemon_that_may_read_only_its_commands_stays_online_and_obeys(lab, manager):
    broker, mqtt = guarded(lab, "topic write displayd/#\ntopic read displayd/+/set/#\n" + DISCOVERY)
    daemon = start(lab, broker, mqtt, KITCHEN + LOGIN + "[daemon]\nstate_dir = state\n",
                   env=manager.env)
    manager.wait_status(FORBIDDEN)
    for text in "on", "off":
        retain(mqtt, "displayd/kitchen/set/text", text)
        daemon.wait_shown("kitchen", text)
    assert mqtt.latest("displayd/kitchen/availability").text == "online"
    daemon.stop()
    retain(mqtt, "displayd/kitchen/set/text", "on")
    daemon.start()
    daemon.wait_shown("kitchen", "on")


def test_a_change_is_noticed_while_idle_and_so_is_its_repair(lab, manager):
    broker, mqtt = guarded(lab, RELEASED)
    daemon = start(lab, broker, mqtt, KITCHEN + LOGIN, env=manager.env)
    manager.wait_status(HEALTHY)
    settle(mqtt)
    write_acl(lab, "topic write displayd/#")
    broker.signal(signal.SIGHUP)
    manager.wait_status(FORBIDDEN)

    write_acl(lab, RELEASED)
    mqtt.clear()
    broker.signal(signal.SIGHUP)
    mqtt.wait("homeassistant/text/displayd_kitchen/line_1/config")
    manager.wait_status(HEALTHY)
    settle(mqtt)
    assert len(warnings(daemon)) == 1


def test_a_list_by_client_id_and_a_stalled_broker_raise_no_alarm(lab):
    broker, mqtt = guarded(lab, DISCOVERY + "pattern readwrite signs/%c/#\n")
    prefix = "signs/displayd-test"
    daemon = lab.daemon(f"{KITCHEN}{LOGIN}prefix = {prefix}", broker=broker, args=["-v"])
    mqtt.wait_retained(f"{prefix}/kitchen/availability", "online")
    broker.stall()
    daemon.reload(f"{KITCHEN}{KITCHEN.replace('kitchen', 'hall')}{LOGIN}prefix = {prefix}")
    daemon.command("kitchen", screen="pause", text="x", ttl=3)
    wait_for(lambda: not daemon.state("kitchen")["screens"], "longer than a verdict takes")
    broker.resume()
    mqtt.wait_retained(f"{prefix}/hall/availability", "online")
    assert mqtt.command("hall", prefix=prefix)["status"] == "done"
    assert warnings(daemon) == []


def test_twins_keep_the_client_id_where_the_list_allows_no_other(lab):
    broker, _ = guarded(lab, DISCOVERY + "pattern readwrite signs/%c/#\n")
    config = f"{LOGIN}prefix = signs/displayd-test\n"
    daemons = [lab.daemon(KITCHEN.replace("kitchen", name) + config, broker=broker)
               for name in ("kitchen", "hall")]
    wait_for(lambda: any("give each its own" in daemon.log() for daemon in daemons))
    assert not any("ACL" in daemon.log() for daemon in daemons)


def test_a_broker_that_hangs_up_over_its_acl_is_in_the_status_line(lab, manager):
    lab.daemon(KITCHEN, broker=lab.mock_broker(dismisses=lambda _: 0x87), env=manager.env)
    manager.wait_status(FORBIDDEN.replace("connected", "not connected"))


def test_so_is_one_that_hangs_up_without_a_reason(lab, manager):
    broker = lab.mock_broker(dismisses=lambda _: 0x87)
    lab.daemon(KITCHEN + "[mqtt]\nversion = 3.1.1", broker=broker, env=manager.env)
    manager.wait_status("1 of 1 displays online, broker not connected; it keeps hanging up, "
                        "perhaps over its ACL")


def test_a_twin_is_in_the_status_line_until_it_leaves(lab, broker, mqtt, manager):
    start(lab, broker, mqtt, env=manager.env)
    twin = lab.daemon("[mqtt]\nclient_id = twin", broker=broker)
    manager.wait_status(HEALTHY + "; another daemon has the same node")
    twin.stop()
    manager.wait_status(HEALTHY)
