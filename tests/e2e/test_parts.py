"""Parts, icons and sizes through the built daemon: over MQTT and HTTP, and across a restart."""

import json
import re

from harness import ROOT

CONFIG = """[daemon]
state_dir = state
[display lcd]
protocol = hd44780
port = emulator
columns = 20
rows = 4
[display rom]
protocol = superlcd
port = emulator
"""

SCREEN = {
    "text": ["one", "two", "three", "four"],
    "size": "auto",
    "line1": ["Garden", {"fill": " "}, {"value": 21.46, "decimals": 1, "suffix": "°C"}],
    "line2": [{"icon": "battery"}, {"bar": 40}, " 40%"],
    "line3": {"text": [{"value": -7.5}], "align": "left", "overflow": "clip", "size": 2},
}
SHOWN = ["Garden        21.5°C", "🔋██████          40%", "-7.5", ""]


def test_every_form_reaches_the_glass_and_comes_back_whole(lab, broker, mqtt):
    daemon = lab.daemon(CONFIG, broker=broker)
    mqtt.wait_retained("displayd/lcd/availability", "online")
    assert mqtt.command("lcd", **SCREEN).keys() == {"id", "status"}
    daemon.wait_shown("lcd", *SHOWN)
    daemon.command("lcd", screen="bus", priority=-1,
                   line1=["Bus ", {"countdown": "2040-01-01T00:00Z"}])
    before = daemon.state("lcd")["screens"]
    assert SCREEN.items() <= before[0].items()
    daemon.restart()
    daemon.wait_shown("lcd", *SHOWN)
    assert daemon.state("lcd")["screens"] == before
    assert json.loads(lab.path("state/state.json").read_text())["version"] == 1
    daemon.command("lcd", line2=None, line3=None)
    daemon.wait_shown("lcd", SHOWN[0], "two", "three", "four")


def test_capabilities_the_api_and_the_manual_name_the_same_icons(lab):
    daemon = lab.daemon(CONFIG)
    lcd, rom = (daemon.state(name)["capabilities"] for name in ("lcd", "rom"))
    assert (lcd["largest_size"], rom["largest_size"], rom["icons"]) == (4, 1, ["arrow_right"])
    schemas = daemon.http.get("/api/v1/openapi.json").json["components"]["schemas"]
    assert schemas["IconPart"]["properties"]["icon"]["enum"] == lcd["icons"]
    manual = (ROOT / "docs/content.md").read_text().partition("## Icons")[2].partition("##")[0]
    listed = re.findall(r"(\S) `(\w+)`[,.]", manual.split("\n\n")[1])
    assert [name for _, name in listed] == lcd["icons"]
    daemon.wait_online("lcd")
    for sign, name in listed:
        daemon.command("lcd", line1=[{"icon": name}, sign])
        assert daemon.state("lcd")["shown"][0] == sign * 2


def test_parts_on_a_text_route_are_text_with_a_warning(lab):
    daemon = lab.daemon(CONFIG)
    daemon.wait_online("lcd")
    result = daemon.http.post("/api/v1/displays/lcd/line1", [{"bar": 1}]).json
    assert "this JSON is taken as text" in result["warnings"][0]
