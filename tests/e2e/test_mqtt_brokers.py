"""The same promises on other brokers, and on a mock with the liberties that brokers take."""

import pytest

from harness import wait_equal, wait_for
from mqtt_support import KITCHEN, feed, retain, screens, settle, wait_latest, warnings

SET = "displayd/kitchen/set"
RESULT = "displayd/kitchen/result"
STORED = KITCHEN + "[daemon]\nstate_dir = state\n"
OLDER = "[mqtt]\nversion = 3.1.1\n"
BELL = {"id": "bell", "line2": "old", "notify": {"text": "BELL", "duration": 0}}

# How to start each, and what its daemon has in the config.
BROKERS = {
    "mosquitto": (lambda lab: lab.broker(), ""),
    "aedes": (lambda lab: lab.aedes(), ""),
    "like_rabbitmq": (lambda lab: lab.mock_broker(copies="one", replays_wildcards=False), ""),
    "late_copies_311": (lambda lab: lab.mock_broker(replay_delay=lambda _: 0.1), OLDER),
    "late_copies": (lambda lab: lab.mock_broker(replay_delay=lambda _: 0.1), ""),
    "flag_hidden": (lambda lab: lab.mock_broker(live_flag=False), ""),
    "flag_kept_311": (lambda lab: lab.mock_broker(live_flag=True), OLDER),
}


class Site:
    def __init__(self, lab, broker, options=""):
        self._lab, self.broker, self._options = lab, broker, options
        self.mqtt = lab.mqtt(broker)
        self.daemon = None

    def start(self, config=STORED):
        self.mqtt.clear()
        self.daemon = self._lab.daemon(config + self._options, broker=self.broker)
        wait_latest(self.mqtt, "displayd/kitchen/availability", "online")
        return self.daemon

    def stop(self):
        self.daemon.stop()
        wait_latest(self.mqtt, "displayd/daemon/test/availability", "offline")

    def reload(self, config):
        self.daemon.reload(config + self._options)

    def results(self):
        """Since the last start, but for the one that shows that there are no more."""
        settle(self.mqtt)
        return [message.json for message in self.mqtt.heard(RESULT)][:-1]


@pytest.fixture(params=BROKERS)
def site(request, lab):
    start, options = BROKERS[request.param]
    return Site(lab, start(lab), options)


def test_retained_commands_apply_once_and_act_only_live(site):
    retain(site.mqtt, SET, BELL)
    retain(site.mqtt, f"{SET}/outputs/2", "ON")
    daemon = site.start()
    daemon.wait_shown("kitchen", "", "old")
    assert daemon.state("kitchen")["settings"]["outputs"]["2"] is True
    assert site.mqtt.wait(RESULT, lambda m: m.json.get("id") == "bell").json["status"] == "skipped"

    retain(site.mqtt, SET, BELL)
    daemon.wait_shown("kitchen", "BELL")
    retain(site.mqtt, f"{SET}/line1", "live")
    wait_for(lambda: screens(daemon)["main"].get("line1") == "live")
    daemon.command("kitchen", text="newer", dismiss=True, outputs={"2": False})
    site.stop()
    assert warnings(daemon) == []

    daemon = site.start()
    assert site.results() == []
    daemon.wait_shown("kitchen", "newer")
    assert daemon.state("kitchen")["settings"]["outputs"]["2"] is False
    assert daemon.log().count("connected to") == 1


def test_each_command_counts_once_whatever_the_feeds_overlap(site):
    retain(site.mqtt, "air/garden", "21")
    config = (KITCHEN + feed("garden", "air/garden", "Garden {}", "priority = 1")
              + feed("air", "air/+", "{}") + feed("ids", "displayd/+/set", "{id}")
              + feed("texts", "+/kitchen/set/text", "{}"))
    daemon = site.start(config)
    daemon.wait_shown("kitchen", "Garden 21")
    for _ in range(3):
        site.mqtt.publish(SET, {"id": "same"})
    assert [result["id"] for result in site.results()] == ["same"] * 3

    site.mqtt.clear()
    site.reload(KITCHEN + feed("all", "+/#", "Heard", "priority = -1"))
    wait_equal(lambda: set(screens(daemon)), {"all"})
    site.mqtt.publish(SET, {"id": "once"})
    assert [result["id"] for result in site.results()] == ["once"]
    assert daemon.log().count("connected to") == 1


def test_what_leaves_at_a_reload_is_cleared(site):
    hall = KITCHEN.replace("kitchen", "hall")
    site.start((KITCHEN + hall).replace("none", "temperature"))
    topics = ["displayd/kitchen/sensor/temperature", "displayd/hall/sensor/temperature",
              "homeassistant/sensor/displayd_kitchen/temperature/config",
              "homeassistant/text/displayd_hall/line_1/config", "displayd/hall/availability"]
    for topic in topics:
        site.mqtt.wait(topic)
    site.reload(KITCHEN)
    for topic in topics:
        wait_latest(site.mqtt, topic, "")
    assert site.mqtt.latest("homeassistant/text/displayd_kitchen/line_1/config").payload


def test_a_known_replay_that_falls_behind_the_others_does_not_act(lab):
    site = Site(lab, lab.mock_broker())
    daemon = site.start()
    retain(site.mqtt, SET, BELL)
    daemon.wait_shown("kitchen", "BELL")
    site.stop()
    site.broker.replay_delay = lambda name: 0.5 if name == SET else 0
    daemon = site.start(STORED + feed("witness", SET, "{id}", "priority = -1"))
    wait_for(lambda: "witness" in screens(daemon))
    assert site.results() == []


@pytest.mark.parametrize("followed, refused", [("+/kitchen/set", "+/kitchen/set"),
                                               ("+/kitchen/set/x", "+/kitchen/set/+/#")])
def test_a_refused_filter_does_not_take_the_commands_with_it(lab, followed, refused):
    """The first is the feed's own, and the second would cover it and the commands."""
    site = Site(lab, lab.mock_broker(copies="one", refuses=lambda name: name == refused))
    daemon = site.start(KITCHEN + feed("others", followed, "{}"))
    site.mqtt.publish(f"{SET}/text", "heard")
    daemon.wait_shown("kitchen", "heard")
    settle(site.mqtt)
    assert daemon.log().count("refuses a subscription") == (refused == followed)


@pytest.mark.parametrize("version", ["5", "3.1.1"])
def test_the_version_can_be_chosen(lab, broker, version):
    daemon = Site(lab, broker, f"[mqtt]\nversion = {version}").start()
    assert f"(MQTT {version})" in daemon.log()


def test_version_5_does_not_fall_back(lab):
    daemon = lab.daemon(KITCHEN + "[mqtt]\nversion = 5", broker=lab.aedes())
    daemon.wait_log("check version in [mqtt]")
    assert "connected to" not in daemon.log()
