"""Each documented limit from both sides, with the daemon's memory capped.

The HTTP and MQTT tests have the ways in which an oversize payload can arrive.
"""

import contextlib
import json
import re
import resource

import pytest

from harness import DISPLAYD, run_displayd, wait_equal, wait_for
from http_lab import PATH, QUIET, connect, read_until, refusal

SANITIZED = b"libasan" in DISPLAYD.read_bytes()
CAP = 192 if SANITIZED else 64  # MiB
USUAL_DESCRIPTORS = 1024  # the soft limit of a login shell
PAYLOAD, TEXT, ACTIONS, DISPLAYS, CONNECTIONS = 64 * 1024, 1024, 64, 256, 512
BUZZER = "protocol = ks480\nport = emulator\nglass = demo\n"
BUZZERS = CONNECTIONS // ACTIONS
WIDE = "\N{GRINNING FACE}"  # four bytes, and two units in JSON


def capped(lab, config, cap=CAP, **options):
    """ASan reserves terabytes, which no rlimit allows, but it can watch its own resident size."""
    limits = [f"--nofile={USUAL_DESCRIPTORS}:"] + [f"--data={cap << 20}"] * (not SANITIZED)
    env = {"ASAN_OPTIONS": f"hard_rss_limit_mb={cap}:quarantine_size_mb=1:malloc_context_size=2"}
    return lab.daemon(config, wrapper=["prlimit", *limits], env=env, **options)


@pytest.fixture
def daemon(lab, broker, mqtt):
    daemon = capped(lab, QUIET, broker=broker)
    mqtt.wait_retained("displayd/lcd/availability", "online")
    return daemon


@pytest.fixture
def peers():
    """Closes sockets at the end, and makes room for them."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))
    with contextlib.ExitStack() as stack:
        yield stack
    resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def accepted(result):
    return result["status"] != "error"


def refused(result, code, *words):
    error = result.get("error", {})
    return error.get("code") == code and all(word in error["message"] for word in words)


def test_the_cap_bites(lab, peers):
    """With a smaller one, unfinished uploads end the daemon."""
    daemon = capped(lab, QUIET, cap=48 if SANITIZED else 16)
    upload = f"POST {PATH} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {PAYLOAD}\r\n\r\n"
    with contextlib.suppress(ConnectionError):
        for _ in range(CONNECTIONS):
            peers.enter_context(connect(daemon, upload + " " * (PAYLOAD - 1)))
    assert daemon.wait_exit() != 0
    assert ("hard rss limit exhausted" if SANITIZED else "out of memory") in daemon.log()
    daemon.log_path.write_text("")


def test_a_payload_far_larger_than_the_cap_is_refused(daemon, peers):
    peer = peers.enter_context(connect(
        daemon, f"POST {PATH} HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"))
    chunk = b"100000\r\n" + b" " * 0x100000 + b"\r\n"
    for _ in range(2 * CAP):
        peer.sendall(chunk)
    peer.sendall(b"0\r\n\r\n")
    assert read_until(peer, "too_large").startswith("HTTP/1.1 413")


def test_the_payloads_that_cost_most_to_parse(daemon):
    items = (PAYLOAD - 30) // 2
    for _ in range(20):
        response = daemon.http.post(PATH, '{"line1":{"segments":[' + "0," * items + "0]}}")
        assert response.json["status"] == "error"
    refusal(daemon.http.post(PATH, "[" * PAYLOAD), 413, "too_large")


def test_nesting(daemon, mqtt):
    def nested(depth):
        return json.loads("[" * (depth - 1) + "]" * (depth - 1))

    for send in daemon.command, mqtt.command:
        # No command is 8 deep, so at the limit it is the key that is refused.
        assert refused(send("lcd", text=nested(8)), "invalid_command", "text")
    assert refused(daemon.command("lcd", text=nested(9)), "too_large", "8 deep")
    mqtt.publish("displayd/lcd/set", {"text": nested(9)})
    mqtt.wait("displayd/lcd/result", lambda message: refused(message.json, "too_large", "8 deep"))
    assert accepted(daemon.command("lcd", text="[" * 9))


def test_text_is_counted_in_characters_wherever_it_goes(daemon, mqtt):
    places = [lambda text: {"text": text}, lambda text: {"line2": text},
              lambda text: {"notify": text}, lambda text: {"notify": {"line1": text}}]
    for send in daemon.command, mqtt.command:
        for place in places:
            for character in "x", WIDE:
                assert accepted(send("lcd", dismiss=True, **place(character * TEXT)))
                assert refused(send("lcd", **place(character * (TEXT + 1))), "too_large", "1024")
    assert accepted(daemon.http.post(f"{PATH}/text", "ü" * TEXT + "\n").json)
    refusal(daemon.http.post(f"{PATH}/text", "y" * (TEXT + 1)), 413, "too_large")
    assert daemon.state("lcd")["screens"][0]["text"] == "ü" * TEXT


def test_screens(daemon, mqtt):
    page = dict.fromkeys(("text", "line1", "line2"), WIDE * TEXT)
    for number in range(32):
        assert accepted(daemon.command("lcd", screen=f"s{number}", **page))
    extra = {"screen": "extra", "text": "One more", "brightness": 0}
    assert "32 screens" in refusal(daemon.http.post(PATH, extra), 429, "queue_full")
    assert refused(mqtt.command("lcd", **extra), "queue_full", "32 screens")
    state = daemon.state("lcd")
    assert (len(state["screens"]), state["settings"]["brightness"]) == (32, 100)

    assert accepted(daemon.command("lcd", screen="s31", text="Replaced"))
    assert accepted(daemon.command("lcd", screen="s0", remove=True))
    assert accepted(daemon.command("lcd", **extra))


def test_notifications(daemon, mqtt):
    def held(name):
        return {"notify": {"name": name, "text": WIDE * TEXT, "duration": 0}}

    for number in range(32):
        assert accepted(daemon.command("lcd", **held(f"n{number}")))
    assert "32 notifications" in refusal(daemon.http.post(PATH, held("extra")), 429, "queue_full")
    assert refused(mqtt.command("lcd", **held("extra")), "queue_full", "32 notifications")
    assert daemon.state("lcd")["notifications"] == 32

    assert accepted(daemon.command("lcd", **held("n31")))
    assert accepted(daemon.command("lcd", dismiss="n0"))
    assert accepted(daemon.command("lcd", **held("extra")))


def test_waiting_actions(lab, broker, mqtt):
    """Each beep waits until the one before it has ended."""
    daemon = capped(lab, f"[display lcd]\n{BUZZER}", broker=broker)
    mqtt.wait_retained("displayd/lcd/availability", "online")
    assert mqtt.command("lcd", beep={"duration": 60})["status"] == "done"
    for number in range(ACTIONS):
        mqtt.publish("displayd/lcd/set", {"id": number, "beep": True})
    assert refused(mqtt.command("lcd", beep=True), "queue_full", "64 actions")
    refusal(daemon.http.post(PATH, {"beep": True}), 429, "queue_full")
    assert len(mqtt.heard("displayd/lcd/result")) == 2, "none of the 64 was refused"
    assert daemon.command("lcd", text="Still")["status"] == "done"


def fleet(lab, count):
    """Eight buzzers, and displays behind ptys."""
    return "".join(f"[display d{number}]\n" + (
        BUZZER if number < BUZZERS else
        f"protocol = superlcd\nport = {lab.path(f'tty{number}')}\nbaud = 57600\nsensors = none\n")
        for number in range(count))


def total(text, metric):
    return sum(map(int, re.findall(rf"^displayd_{metric}\S* (\d+)$", text, re.MULTILINE)))


def test_all_displays_and_all_connections_at_once(lab, broker, mqtt, peers):
    """A connection whose beep waits is not idle, so it never has to make room."""
    config = f"[daemon]\nstate_dir = {lab.path('state')}\n{fleet(lab, DISPLAYS)}"
    devices = lab.emulators(config)
    daemon = capped(lab, config, broker=broker)
    wait_equal(lambda: total(daemon.http.get("/metrics").text, "online"), DISPLAYS)
    for number in range(BUZZERS):
        assert daemon.command(f"d{number}", beep={"duration": 60})["status"] == "done"

    def queued():
        last.request("GET", "/metrics")
        return total(last.getresponse().read().decode(), "queue_depth")

    beep = '{"beep": true}'.ljust(PAYLOAD)
    waiting = [daemon.http.send("POST", f"/api/v1/displays/d{number % BUZZERS}", beep)
               for number in range(1, CONNECTIONS)]
    waiting.append(last := daemon.http.connect())
    for connection in waiting:
        peers.callback(connection.close)
    wait_equal(queued, CONNECTIONS - 1)
    last.request("POST", "/api/v1/displays/d0", '{"beep": true}')
    assert "512" in refusal(daemon.http.get("/healthz"), 429, "queue_full")

    # What needs a descriptor of its own still gets one.
    devices["d255"].unplug()
    mqtt.wait_retained("displayd/d255/availability", "offline")
    assert mqtt.command("d255", text="Last")["status"] == "pending"
    devices["d255"].replug()
    devices["d255"].wait_glass("Last")
    wait_for(lab.path("state/state.json").exists, "the state to be stored")
    daemon.reload(config + f"[display extra]\n{BUZZER}")
    daemon.wait_log("at most 256 displays")
    assert run_displayd("--check", "-c", daemon.config_path).returncode == 78

    daemon.stop()
    assert 429 not in {connection.getresponse().status for connection in waiting}
