"""What a broker announces when it accepts a client, and what it says when it sends one away."""

import pytest

from harness import wait_for
from mqtt_support import KITCHEN, ONLINE, feed, retain, settle, start, wait_latest, warnings

RESULT = "displayd/kitchen/result"


@pytest.mark.parametrize("version", ["5", "3.1.1"])
def test_a_mosquitto_that_retains_nothing(lab, version):
    broker = lab.broker("retain_available false")
    mqtt = lab.mqtt(broker)
    daemon = lab.daemon(f"{KITCHEN}[mqtt]\nversion = {version}", broker=broker)
    wait_latest(mqtt, "displayd/kitchen/availability", "online")
    mqtt.wait("homeassistant/text/displayd_kitchen/line_1/config")
    assert mqtt.command("kitchen", text="fleeting")["status"] == "done"
    assert f"(MQTT {version}, no retained messages)" in daemon.log()
    assert daemon.log().count("connected to") == 1 and warnings(daemon) == []
    daemon.kill()
    wait_latest(mqtt, ONLINE, "offline")


def test_a_broker_that_takes_the_will_and_then_says_that_it_retains_nothing(lab):
    broker = lab.mock_broker(limits={"RetainAvailable": 0, "MaximumQoS": 0, "ReceiveMaximum": 1,
                                     "SubscriptionIdentifierAvailable": 0})
    mqtt = lab.mqtt(broker)
    lab.daemon(KITCHEN, broker=broker)
    wait_latest(mqtt, "displayd/kitchen/availability", "online")
    settle(mqtt)


def test_a_mosquitto_with_small_packets(lab):
    broker = lab.broker("max_packet_size 250")
    mqtt = lab.mqtt(broker)
    daemon = start(lab, broker, mqtt)
    assert mqtt.command("kitchen", text="small")["status"] == "done"
    assert ["no packet over 250 bytes" in line for line in warnings(daemon)] == [True]
    assert daemon.log().count("connected to") == 1


def test_the_largest_packet_is_sent_and_the_next_is_not(lab):
    broker = lab.mock_broker(limits={"MaximumPacketSize": 300})
    mqtt = lab.mqtt(broker)
    start(lab, broker, mqtt)
    room = 300 - len(b"\x30\x00\x00" b"\x00\x00" b"\x00" b'{"id":"","status":"done"}') - len(RESULT)
    for length in room, room + 1:
        mqtt.publish("displayd/kitchen/set", {"id": "x" * length})
    settle(mqtt)
    assert [len(result.json["id"]) for result in mqtt.heard(RESULT)][:-1] == [room]


def test_a_short_keep_alive_is_kept(lab):
    broker = lab.mock_broker(limits={"ServerKeepAlive": 3})
    start(lab, broker, lab.mqtt(broker))
    wait_for(lambda: any(client.pings for client in broker.clients) or broker.violations)
    assert broker.names == ["displayd-test"]


def test_without_wildcards_each_key_has_its_subscription(lab):
    broker = lab.mock_broker(limits={"WildcardSubscriptionAvailable": 0,
                                     "SharedSubscriptionAvailable": 0})
    mqtt = lab.mqtt(broker)
    retain(mqtt, "displayd/kitchen/set/line1", "retained")
    daemon = start(lab, broker, mqtt,
                   KITCHEN + feed("any", "air/+", "{}") + feed("shared", "$share/all/air", "{}"))
    mqtt.publish("displayd/kitchen/set/line2", "live")
    mqtt.publish("displayd/kitchen/set/outputs/2", "ON")
    daemon.wait_shown("kitchen", "retained", "live")
    wait_for(lambda: daemon.state("kitchen")["settings"]["outputs"]["2"])
    mqtt.wait("homeassistant/text/displayd_kitchen/line_1/config")
    assert ["takes no such filter" in line for line in warnings(daemon)] == [True, True]


@pytest.mark.parametrize("reason, logged", [
    (0x97, "Quota exceeded; raise that limit"),
    (0x87, "Not authorized; its ACL must let"),
], ids=["quota", "denied"])
def test_the_brokers_own_reason_is_logged(lab, reason, logged):
    broker = lab.mock_broker(dismisses=lambda _: reason)
    daemon = lab.daemon(KITCHEN, broker=broker)
    wait_for(lambda: len(broker.names) >= 5)
    assert [logged in line for line in warnings(daemon)] == [True]
    assert set(broker.names) == {"displayd-test"}


def test_also_when_writing_fails_before_it_is_read(lab):
    broker = lab.mock_broker()
    mqtt = lab.mqtt(broker)
    daemon = start(lab, broker, mqtt)
    daemon.stall()
    for number in range(200):
        mqtt.publish("displayd/kitchen/set", {"id": number})
    mqtt.wait("displayd/kitchen/set", lambda m: m.json["id"] == 199)
    broker.dismiss_daemons(0x96)
    mqtt.wait_retained(ONLINE, "offline")
    daemon.resume()
    daemon.wait_log("lost the MQTT broker")
    assert "Message rate too high" in warnings(daemon)[0]


def test_so_are_its_words_when_it_refuses_a_connection(lab):
    daemon = lab.daemon(KITCHEN, broker=lab.mock_broker(refusal=(0x97, "10 clients at most")))
    daemon.wait_log('Quota exceeded ("10 clients at most")')


def test_hanging_up_on_a_publish_is_not_blamed_on_the_client_id(lab):
    broker = lab.mock_broker(dismisses=lambda _: 0x87)
    daemon = lab.daemon(KITCHEN + "[mqtt]\nversion = 3.1.1", broker=broker)
    daemon.wait_log("gives no reason; see its log, and check its ACL")
    assert "client_id" not in daemon.log()
    broker.dismisses = lambda _: None
    lab.mqtt(broker).wait_retained(ONLINE, "online")
    assert broker.names[-1] == "displayd-test"
