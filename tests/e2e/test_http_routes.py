"""The routes of the HTTP API, and the page's files."""

import contextlib
import socket
import subprocess

import pytest

from harness import ROOT, wait_equal, wait_for
from http_lab import LCD, PATH, QUIET, UNPLUGGED, connect, read_until, refusal, start

LIMIT = 64 * 1024
HEAD = "HTTP/1.1\r\nHost: localhost\r\n"


def curl(*args):
    return subprocess.run(["curl", "-sS", "--noproxy", "*", *args], capture_output=True, text=True,
                          check=True).stdout


def glass(daemon):
    return daemon.http.get(f"{PATH}/emulator").json["glass"]


def test_curl_bodies_are_taken_as_typed(lab):
    daemon = start(lab)
    for text in ["Hello", "a=1&b=2+3%41", '{"text": "x"}', "21.50"]:
        assert '"done"' in curl("-d", text, daemon.http.url(f"{PATH}/text"))
        assert glass(daemon) == [text, ""]
    assert curl("-d", '{"text": "50% + 1", "id": 7}', daemon.http.url(PATH)).endswith("}\n")
    assert glass(daemon) == ["50% + 1", ""]


def test_plain_values_by_post_and_put(lab):
    daemon = start(lab)
    assert daemon.http.request("PUT", f"{PATH}/line2", "second").json == {"status": "done"}
    assert daemon.http.post(f"{PATH}/outputs/2", "on").status == 200
    assert daemon.http.post(f"{PATH}/line1/", iter([b"in ", b"chunks"])).status == 200
    look = daemon.http.get(f"{PATH}/emulator").json
    assert (look["glass"], look["outputs"]) == (["in chunks", "second"], ["2"])
    assert daemon.http.post(f"{PATH}/text", "").status == 200
    assert glass(daemon) == ["", ""]


def test_states_are_never_stale(lab):
    daemon = start(lab, LCD + UNPLUGGED)
    for text in ["one", "two"]:
        daemon.command("lcd", text=text)
        assert daemon.state("lcd")["shown"] == [text, ""]
        listed = daemon.http.get("/api/v1/displays").json["displays"]
        assert [(each["name"], each["shown"][0]) for each in listed] == [("lcd", text),
                                                                         ("away", "")]
    daemon.reload(UNPLUGGED + LCD)
    wait_equal(lambda: [each["name"] for each in
                        daemon.http.get("/api/v1/displays").json["displays"]], ["away", "lcd"])
    daemon.reload(LCD + "columns = 16\n")
    wait_equal(lambda: daemon.state("lcd")["capabilities"]["lines"][0]["columns"], 16)
    refusal(daemon.http.get("/api/v1/displays/away"), 404, "not_found")


def test_each_result_has_its_status(lab):
    daemon = start(lab, LCD + "native = false\n" + UNPLUGGED)
    daemon.wait_offline("away")
    post = daemon.http.post
    pending = post("/api/v1/displays/away/text", "later")
    assert (pending.status, pending.json["status"]) == (202, "pending")
    refusal(post("/api/v1/displays/away", {"read": "temperature"}), 503, "offline")
    refusal(post(PATH, "{'text': 'hi'}"), 400, "invalid_json")
    assert '"text"' in refusal(post(f"{PATH}/txet", "hi"), 400, "invalid_command")
    refusal(post(PATH, {"beep": True}), 400, "unsupported")
    refusal(post(PATH, {"native": {"command": "clear"}}), 403, "forbidden")


def test_unknown_things_are_named(lab):
    daemon = start(lab)
    get = daemon.http.get
    assert 'did you mean "lcd"' in refusal(get("/api/v1/displays/lcd2"), 404, "not_found")
    assert 'did you mean "lcd"' in refusal(daemon.http.post("/api/v1/displays/LCD/text", "x"), 404,
                                           "not_found")
    assert 'did you mean "temperature"' in refusal(get(f"{PATH}/sensors/temprature"), 404,
                                                   "not_found")
    assert "/api/v1/displays" in refusal(get("/api/v2/displays"), 404, "not_found")
    for path in [f"{PATH}%00x", "/api/v1/displays/%ff%22%0a", "/../displayd.conf", "/routes.json"]:
        refusal(get(path), 404, "not_found")


def test_a_wrong_method_changes_nothing_and_is_told_the_right_ones(lab):
    daemon = start(lab)
    for method, path, allowed in [
        ("GET", f"{PATH}/text?text=x", "POST, PUT"),
        ("DELETE", PATH, "GET, HEAD, POST"),
        ("OPTIONS", PATH, "GET, HEAD, POST"),
        ("PUT", f"{PATH}/emulator", "GET, HEAD, POST"),
        ("POST", f"{PATH}/sensors/temperature", "GET, HEAD"),
        ("POST", "/healthz", "GET, HEAD"),
    ]:
        response = daemon.http.request(method, path, "x")
        refusal(response, 405, "unsupported")
        assert response.headers["Allow"] == allowed
    assert daemon.http.request("GET", f"{PATH}?text=x", {"text": "x"}).json["screens"] == []
    assert daemon.http.request("GET", f"{PATH}/emulator", {"power": False}).json["powered"]


def test_one_connection_serves_heads_refusals_and_commands(lab):
    daemon = start(lab, QUIET)
    with contextlib.closing(daemon.http.connect()) as connection:
        def ask(method, path, body=None):
            connection.request(method, path, body)
            response = connection.getresponse()
            body = response.read()
            assert not response.will_close
            return response.status, response.headers["Content-Length"], body

        assert ask("POST", f"{PATH}/text", "Hello")[0] == 200
        assert ask("POST", "/nowhere", "Hello")[0] == 404
        assert ask("HEAD", PATH) == (200, ask("GET", PATH)[1], b"")
        assert ask("GET", "/healthz")[2] == b'{"status":"ok"}\n'


def test_a_head_of_the_stream_has_no_body(lab):
    requests = f"HEAD /api/v1/events {HEAD}\r\nGET /healthz {HEAD}\r\n"
    with connect(lab.daemon(""), requests) as peer:
        head, following = read_until(peer, '"ok"').split("\r\n\r\n", 1)
    assert "text/event-stream" in head and following.startswith("HTTP/1.1 200")


def test_pipelined_requests_are_all_answered_in_order(lab):
    daemon = start(lab, QUIET)
    requests = "".join(f'POST {PATH} {HEAD}Content-Length: 22\r\n\r\n{{"id": {n}, "text": "{n}"}}'
                       f"GET /healthz {HEAD}\r\n" for n in range(5))
    with connect(daemon, requests) as peer:
        answers = read_until(peer, '"ok"', 5)
    assert [line for line in answers.splitlines() if '"id"' in line] == [
        f'{{"id":{n},"status":"done"}}' for n in range(5)]


def test_a_waiting_post_delays_nobody_and_outlives_its_client(lab):
    config = f"[display lcd]\nprotocol = superlcd\nport = {lab.path('tty')}\nsensors = none\n"
    device = lab.emulators(config)["lcd"]
    daemon = start(lab, config)
    daemon.http.send("POST", f"{PATH}/text", "The client has gone before this is drawn").close()
    device.wait_glass("The client has gone", "before this is drawn")
    with connect(daemon, f"POST {PATH}/text HTTP/1.0\r\nContent-Length: 4\r\n\r\nHalf") as peer:
        peer.shutdown(socket.SHUT_WR)
        read_until(peer, '"done"')
    assert device.glass() == ["Half", ""]
    for response in daemon.http.get(f"{PATH}/emulator"), daemon.http.post(f"{PATH}/emulator", {}):
        assert "not emulated" in refusal(response, 404, "not_found")


def test_an_empty_body_blanks_nothing(lab):
    daemon = start(lab, LCD)
    daemon.command("lcd", text="kept")
    assert "is empty" in refusal(daemon.http.post(PATH, b""), 400, "invalid_json")
    assert daemon.state("lcd")["shown"] == ["kept", ""]


def test_an_impossible_reading_names_the_option(lab):
    daemon = start(lab, "[display lcd]\nprotocol = dca2x16\nport = emulator\nsensors = none\n"
                        "emulator = number_format=binary\n")
    daemon.poke("lcd", sensor="light_raw", value=1023)
    assert "number_format" in daemon.command("lcd", read="light")["error"]["message"]
    assert "number_format" in refusal(daemon.http.get(f"{PATH}/sensors/light"), 502, "device_error")


def test_a_sensor_has_a_reading_or_a_reason(lab):
    daemon = start(lab, LCD + UNPLUGGED)
    daemon.poke("lcd", sensor="temperature", value=21.5)
    wait_for(lambda: daemon.http.get(f"{PATH}/sensors/temperature").json.get("value") == 21.5)
    assert daemon.http.get(f"{PATH}/sensors/Temperature").json["unit"] == "°C"

    assert "not polled" in refusal(daemon.http.get(f"{PATH}/sensors/analog1"), 404, "not_found")
    value = daemon.command("lcd", read="analog1")["data"]["value"]
    assert daemon.http.get(f"{PATH}/sensors/analog1").json["value"] == value

    reason = daemon.wait_offline("away", "/nonexistent/tty")
    assert reason in refusal(daemon.http.get("/api/v1/displays/away/sensors/temperature"), 503,
                             "offline")


def test_a_poke_answers_with_the_look(lab):
    daemon = start(lab)
    daemon.forgive_losses()
    refusal(daemon.http.post(f"{PATH}/emulator", "{power: false}"), 400, "invalid_json")
    refusal(daemon.http.post(f"{PATH}/emulator", {"pwoer": False}), 400, "invalid_command")
    assert daemon.poke("lcd", power=False)["powered"] is False
    daemon.wait_offline("lcd")
    assert daemon.poke("lcd", power=True)["powered"] is True
    daemon.wait_online("lcd")


def test_payloads_on_both_sides_of_the_limit(lab):
    daemon = start(lab)
    for path, body in [(PATH, '{"text": "fits"}'), (f"{PATH}/emulator", '{"key": "pin0"}')]:
        assert daemon.http.post(path, body.ljust(LIMIT)).status == 200
        for oversize in [body.ljust(LIMIT + 1), body.ljust(4_000_000),
                         iter([body.encode(), b" " * LIMIT])]:
            refusal(daemon.http.post(path, oversize), 413, "too_large")


def test_a_doomed_upload_is_not_waited_for(lab):
    daemon = start(lab)
    for headers in [f"Content-Length: {LIMIT + 1}\r\nExpect: 100-continue",
                    f"Content-Length: {2 ** 40}"]:
        with connect(daemon, f"POST {PATH} {HEAD}{headers}\r\n\r\n") as peer:
            assert read_until(peer, "too_large").startswith("HTTP/1.1 413")


def test_the_page_is_served_as_it_was_written(lab):
    types = {".html": "text/html", ".css": "text/css", ".js": "text/javascript",
             ".svg": "image/svg+xml"}
    web = ROOT / "daemon/http/web"
    if not web.exists():
        pytest.skip("there is no page")
    http = lab.daemon("[http]\ntoken = not-needed-here\n").http
    files = {f"/{file.name}": file for file in web.iterdir() if file.suffix in types}
    for path, file in {"/": web / "index.html", **files}.items():
        response = http.get(path)
        assert (response.status, response.body) == (200, file.read_bytes())
        assert response.headers.get_content_type() == types[file.suffix]
        assert response.headers["X-Content-Type-Options"] == "nosniff"
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'self'" in policy and "unsafe" not in policy
        again = http.get(path, {"If-None-Match": response.headers["ETag"]})
        assert (again.status, again.body) == (304, b"")
        assert http.get(path, {"If-None-Match": '"older"'}).status == 200
