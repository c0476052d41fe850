"""/api/v1/openapi.json, against a validator and against the daemon."""

import copy
import re
import subprocess
from urllib.parse import urlencode, urljoin

import jsonschema
import pytest

from harness import ROOT, run_displayd, wait_for
from http_contract import Contract
from http_lab import UNPLUGGED

WEBHOOK = "[http]\nwebhook_token = sesame\n"
TINTED = "[display tinted]\nprotocol = matrixorbital\nport = emulator\nmodel = adafruit\n"
OLED = "[display oled]\nprotocol = ssd1306\nport = emulator\n"
DISPLAY = "/api/v1/displays/{display}"

# Between them they have every key, and their displays take each.
COMMANDS = [
    ("superlcd", {"id": "a", "text": "Hello \N{SNOWMAN}", "align": "center", "overflow": "clip"}),
    ("superlcd", {"screen": "more", "line1": 5, "blink": True, "priority": -1, "dwell": 1,
                  "ttl": 600}),
    ("superlcd", {"show": "next"}),
    ("superlcd", {"screen": "list", "text": ["one"], "size": 1, "line2": None}),
    ("superlcd", {"screen": "parts", "line1": ["In", {"fill": "."}, {"countdown": 60}], "line2": {
        "text": [{"countdown": "2030-01-01T00:00Z"}], "align": "right", "overflow": "clip",
        "size": "auto"}}),
    ("superlcd", {"screen": "icon", "line1": [{"icon": "bell"}], "line2": {"icon": "sun"}}),
    ("superlcd", {"screen": "gone", "remove": True}),
    ("superlcd", {"line2": {"graphs": [{"channel": 0, "suffix": "voltage"}]}}),
    ("superlcd", {"backlight": True, "outputs": {"2": True}, "power": True}),
    ("superlcd", {"outputs": {"4": None}}),
    ("superlcd", {"id": 7, "read": "temperature"}),
    ("superlcd", {"native": {"command": "read_raw_analog", "channel": 1}}),
    ("superlcd", {"native": "read_temp"}),
    ("ks480", {"line1": {"value": 2.46, "decimals": 1, "prefix": "T", "suffix": "C"}}),
    ("ks480", {"line2": {"countdown": 300}, "line3": {"clock": "%H:%M"}, "line4": {"bar": 42}}),
    ("ks480", {"brightness": 40, "contrast": 60, "leds": {"2": True}, "symbols": {"bell": True}}),
    ("ks480", {"beep": {"frequency": 2000, "duration": 0.01}}),
    ("ks480", {"notify": {"text": "Door", "line2": 1, "align": "left", "overflow": "auto",
                          "size": 1, "blink": False, "name": "door",
                          "duration": 0, "beep": False,
                          "priority": 1}}),
    ("ks480", {"dismiss": "door"}),
    ("dca2x16", {"brightness": "auto", "notify": "Brief"}),
    ("oled", {"text": "Dots", "size": 2}),
    ("tinted", {"color": "#ff8000"}),
    ("bifc", {"line1": {"segments": [119, 5]}}),
    ("bifc", {"test": True}),
    ("bifc", {"test": False}),
]
DISPLAYS = {display for display, _ in COMMANDS}

REFUSED = [
    [], {"txet": "a"}, {"text": None}, {"text": True}, {"text": [True]}, {"line9": "a"},
    {"line1": [["a"]]}, {"line1": [None]}, {"line1": ["a"] * 17}, {"line1": [{"text": "a"}]},
    {"line1": [{"segments": [1]}]}, {"line1": {"size": 2}}, {"size": 5},
    {"line1": {"icon": "duck"}}, {"text": [None]},
    {"line1": {}}, {"line1": {"bar": 1, "value": 1}}, {"line1": {"decimals": 1}},
    {"priority": 0.5}, {"blink": "perhaps"}, {"brightness": "bright"}, {"leds": ["2"]},
    {"leds": {"2": "dim"}}, {"remove": True, "text": "a"}, {"duration": 1}, {"notify": {}},
    {"notify": {"name": "a"}}, {"notify": {"text": "a", "ttl": 1}}, {"beep": {"pitch": 1}},
    {"native": {}}, {"native": 1}, {"read": 1}, {"show": ""}, {"id": {}},
]


@pytest.fixture
def daemon(lab, broker):
    daemon = lab.daemon(WEBHOOK + TINTED + OLED + UNPLUGGED, broker=broker, args=["--demo"])
    daemon.wait_online(*DISPLAYS)
    return daemon


@pytest.fixture
def contract(daemon):
    return Contract(daemon.http)


def test_it_is_valid_openapi(lab):
    response = lab.daemon("").http.get("/api/v1/openapi.json")
    lab.path("openapi.json").write_bytes(response.body)
    validator = ROOT / "tests/node_modules/.bin/validate-api"
    verdict = subprocess.run([validator, lab.path("openapi.json")], capture_output=True, text=True)
    assert verdict.returncode == 0 and '"valid": true' in verdict.stdout, verdict
    assert response.json["info"]["version"] in run_displayd("--version").stdout

    def check_schemas(node, is_schema=False):
        """The validator does not look into them."""
        if is_schema:
            jsonschema.Draft202012Validator.check_schema(node)
        elif isinstance(node, (dict, list)):
            for key, child in node.items() if isinstance(node, dict) else enumerate(node):
                check_schemas(child, key == "schema")
    check_schemas(response.json)
    for schema in response.json["components"]["schemas"].values():
        check_schemas(schema, True)


def send_commands(contract):
    examples = [("superlcd", each) for each in contract.schemas["Command"]["examples"]]
    for display, command in COMMANDS + examples:
        assert contract.request("post", DISPLAY, command, display=display).status < 300, command
        contract.request("get", DISPLAY, display=display)
    assert contract.request("post", DISPLAY, "Bare text", display="away").status == 202
    assert contract.request("post", DISPLAY, {"read": "pin1"}, display="away").status == 503
    assert contract.request("post", DISPLAY, {"beep": True}, display="bifc").status == 400
    for method in "post", "put":
        assert contract.request(method, DISPLAY + "/{key}", "12", display="bifc",
                                key="text").status == 200
    for method in "get", "post":
        for form in contract.schemas["Form"]["examples"]:
            assert contract.request(method, "/api/v1/webhook/{token}/{display}", token="sesame",
                                    display=f"away?{urlencode(form)}").status in (202, 503)


def test_the_server_is_found_behind_a_proxys_sub_path(lab):
    (server,) = lab.daemon("").http.get("/api/v1/openapi.json").json["servers"]
    for root in "http://pi:8470/", "https://home.example/tools/displays/":
        assert urljoin(root + "api/v1/openapi.json", server["url"]) == root


def poke_emulators(contract):
    for poke in [{"key": "pin0"}, {"key": "pin3", "pressed": True}, {"power": True},
                 {"sensor": "temperature", "value": -5}, {"sensor": "pin1", "value": True}]:
        assert contract.request("post", DISPLAY + "/emulator", poke,
                                display="superlcd").status == 200


def test_what_is_described_is_what_happens(daemon, contract):
    with daemon.http.events("/api/v1/events?frames=true") as stream:
        poke_emulators(contract)
        send_commands(contract)
        for state in contract.request("get", "/api/v1/displays").json["displays"]:
            response = contract.request("get", DISPLAY + "/emulator", display=state["name"])
            assert response.status == (200 if state["capabilities"]["emulated"] else 404)
            icons = contract.request("get", DISPLAY + "/icons", display=state["name"]).json["icons"]
            assert [icon["name"] for icon in icons] == state["capabilities"]["icons"]
            for sensor in state["sensors"]:
                assert contract.request("get", DISPLAY + "/sensors/{sensor}",
                                        display=state["name"], sensor=sensor).status == 200
        for route in "/api/v1/daemon", "/api/v1/openapi.json", "/metrics", "/healthz":
            assert contract.request("get", route).status == 200
        daemon.reload(WEBHOOK + UNPLUGGED.replace("away", "renamed"))
        wait_for(lambda: all(map(stream.named, ["removed", "availability", "key", "sensor"])))
    contract.check_events(stream.events)
    assert contract.unmet() == []


def test_every_route_of_the_server_is_described(lab):
    def shape(path):
        return re.sub(r"\*+|\{\w+\}", "*", path)

    table = (ROOT / "daemon/http/routes/routes.c").read_text()
    paths = lab.daemon("").http.get("/api/v1/openapi.json").json["paths"]
    served = {shape(path) for path in re.findall(r'\{[^{}]+, "(/[^"]*)", \.handle', table)}
    assert served - {"/*"} == set(map(shape, paths))


def variants(parts):
    """Values on both sides of each bound that the description sets."""
    for part in parts:
        yield from part.get("enum", [])
        for bound, outwards in ("minimum", -1), ("maximum", 1):
            if bound in part:
                yield from (part[bound], part[bound] + outwards * max(1, abs(part[bound]) // 10**9))
        for bound, outwards in ("minLength", -1), ("maxLength", 1):
            if bound in part:
                yield from ("x" * part[bound], "x" * (part[bound] + outwards))


def replaced(value, path, replacement):
    if not path:
        return replacement
    value = copy.copy(value)
    value[path[0]] = replaced(value[path[0]], path[1:], replacement)
    return value


def test_the_daemon_and_the_schema_draw_the_same_lines(daemon, contract):
    # Without power nothing waits for a wire, and a valid action is refused only as offline.
    daemon.forgive_losses()
    for display in DISPLAYS:
        daemon.poke(display, power=False)
        daemon.http.send("POST", DISPLAY.format(display=display), "8").close()
    for display in DISPLAYS - {"tinted"}:  # which never answers, so is never missed
        daemon.wait_offline(display)
    schema = contract.schemas["Command"]
    cases = [("ks480", command) for command in REFUSED]
    assert not any(contract.allows(schema, command) for command in REFUSED)
    for display, command in COMMANDS:
        for path, parts in contract.walk([schema], command):
            if "segments" not in path:  # a line takes fewer bits than the schema
                cases += [(display, replaced(command, path, each)) for each in variants(parts)]
    assert len(cases) > 100
    for display, command in cases:
        response = daemon.http.post(DISPLAY.format(display=display), command)
        assert (response.status not in (400, 413)) == contract.allows(schema, command), (
            command, response.text)


def test_the_daemon_knows_no_keys_and_choices_but_those_described(daemon, contract):
    def offered(command, display="ks480"):
        message = daemon.command(display, **command)["error"]["message"]
        listed = re.search(r"(?:choose from|one of) (.*?)(?:, not .*)?$", message)[1]
        return {re.sub(r"line\d", "line", word) for word in listed.split(", ")}

    def described(name):
        return {re.sub(r"line\d", "line", key) for key in contract.schemas[name]["properties"]}

    unknown = "?" * 20
    assert {"id"}.union(*(offered({unknown: 1}, each) for each in DISPLAYS)) == described("Command")
    assert offered({"notify": {unknown: 1}}) == described("Notification") | {"line"}
    assert offered({"beep": {unknown: 1}}) == described("Beep")
    assert offered({"line1": {"value": 1, unknown: 1}}) == described("ValueLine")
    assert offered({"line1": {unknown: 1}}) == {
        contract.resolve(kind)["required"][0] for kind in contract.schemas["Line"]["anyOf"][1:]}
    for key in "align", "overflow":
        assert offered({key: unknown}) == set(contract.schemas[key.title()]["enum"])
