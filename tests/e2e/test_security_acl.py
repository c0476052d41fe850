"""The broker's access list in docs/security.md, in a real Mosquitto."""

import re

from harness import ROOT

CONFIG = """
    [mqtt]
    username = displayd
    password = secret

    [display kitchen]
    protocol = superlcd
    port = emulator

    [screen outdoor]
    display = kitchen
    topic = zigbee2mqtt/garden
    text = Garden {}
"""


def test_each_user_can_do_its_part_and_no_more(lab):
    acl = re.search(r"```\n(# The daemon.*?)```", (ROOT / "docs/security.md").read_text(), re.S)[1]
    lab.path("acl").write_text(acl)
    users = dict.fromkeys(re.findall(r"^user (\w+)", acl, re.MULTILINE), "secret")
    broker = lab.broker(f"acl_file {lab.path('acl')}", users=users)
    assistant, doorbell, dashboard = (lab.mqtt(broker, username=name, password="secret")
                                      for name in ("homeassistant", "doorbell", "dashboard"))
    assistant.publish("zigbee2mqtt/garden", "21", retain=True)
    daemon = lab.daemon(CONFIG, broker=broker)
    assistant.wait("homeassistant/+/+/+/config")
    dashboard.wait("displayd/kitchen/state", lambda state: state.json["shown"][0] == "Garden 21")

    for client in dashboard, doorbell:
        client.publish("displayd/kitchen/set/text", "Not allowed")
        client.paho.subscribe("barrier")  # its answer shows that the broker has got this far
        client.wait_connections(2)
    doorbell.publish("displayd/kitchen/set/notify", "Ding dong")
    daemon.wait_shown("kitchen", "Ding dong")
    assert [screen["name"] for screen in daemon.state("kitchen")["screens"]] == ["outdoor"]
    dashboard.wait("displayd/kitchen/notification")
    assert doorbell.wait("displayd/kitchen/notification").json["event_type"] == "shown"
    assert {message.topic for message in doorbell.messages} == {"displayd/kitchen/notification"}
