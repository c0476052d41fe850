"""A symbol that blinks, from the command to the glass, the state and the disk."""

from harness import wait_equal
from home_assistant import HomeAssistant
from http_contract import Contract

CONFIG = """
    [daemon]
    state_dir = state
    [display panel]
    protocol = ks480
    port = emulator
    glass = demo
"""


def glass(daemon):
    look = daemon.http.get("/api/v1/displays/panel/emulator").json
    return look["symbols"], look["details"]["blinking"]


def test_it_blinks_until_it_is_named_again_and_after_a_restart(lab):
    daemon = lab.daemon(CONFIG)
    daemon.wait_online("panel")
    assert daemon.state("panel")["capabilities"]["symbols_blink"]
    Contract(daemon.http).request("post", "/api/v1/displays/{display}",
                                  {"symbols": {"bell": "blink", "lock": "blink"}}, display="panel")
    assert daemon.command("panel", text="Hi", symbols={"lock": True})["status"] == "done"
    assert glass(daemon) == (["bell", "lock"], "bell")

    daemon.restart()
    daemon.wait_online("panel")
    state = Contract(daemon.http).request("get", "/api/v1/displays/{display}", display="panel")
    assert state.json["settings"]["symbols"] == {"bell": "blink", "battery": False, "lock": True}
    assert glass(daemon) == (["bell", "lock"], "bell")
    assert daemon.command("panel", symbols={"bell": False})["status"] == "done"
    assert glass(daemon) == (["lock"], "")


def test_only_symbols_take_it(lab):
    daemon = lab.daemon(CONFIG)
    assert '"blink"' in daemon.command("panel", symbols={"bell": "flash"})["error"]["message"]
    assert daemon.command("panel", leds={"2": "blink"})["error"]["code"] == "invalid_command"


def test_a_topic_takes_it_and_home_assistant_sees_it_as_on(lab, broker, mqtt):
    daemon = lab.daemon(CONFIG, broker=broker)
    entities = HomeAssistant(mqtt).wait_device("panel")
    mqtt.publish("displayd/panel/set/symbols/bell", "Blink\n")
    wait_equal(lambda: glass(daemon), (["bell"], "bell"))
    entities["symbol_bell"].wait_state(True)
