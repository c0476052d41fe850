"""The route for senders that can only call a URL."""

import subprocess

import pytest

from harness import run_displayd, wait_equal, wait_for
from http_lab import QUIET, refusal, start

SECRET = "horse/battery+staple="  # as base64 would be
HOOK = f"/api/v1/webhook/{SECRET}/lcd"
CONFIG = f"[http]\nwebhook_token = {SECRET}\n"
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def test_it_takes_content_notify_and_dismiss(lab):
    daemon = start(lab, CONFIG + QUIET)
    get, post = daemon.http.get, daemon.http.post
    answer = subprocess.run(["curl", "-fsSG", "--noproxy", "*", "--data-urlencode", "text=A & b",
                             daemon.http.url(HOOK)], capture_output=True, text=True, check=True)
    assert answer.stdout == '{"status":"done"}\n'
    daemon.wait_shown("lcd", "A & b")
    for send, *lines in [
        (lambda: get(f"{HOOK}/?line2=two"), "A & b", "two"),
        (lambda: get(f"{HOOK}?notify=Bell&duration=0&name=door"), "Bell"),
        (lambda: get(f"{HOOK}?dismiss=door"), "A & b", "two"),
        (lambda: get(f"{HOOK}?screen=s&text=Top&priority=1&ttl=60"), "Top"),
        (lambda: post(HOOK, "screen=s&remove=true", FORM), "A & b", "two"),
        (lambda: post(HOOK, {"id": 1, "text": "JSON"}), "JSON"),
        (lambda: post(HOOK, "power=120", FORM), "power=120"),
        (lambda: post(f"{HOOK}?text=Alarm", {"the sender's": "own"}), "Alarm"),
    ]:
        assert send().status == 200
        daemon.wait_shown("lcd", *lines)


def test_it_takes_nothing_else_and_reads_nothing_out(lab):
    daemon = start(lab, CONFIG + QUIET)
    before = daemon.state("lcd")
    content = {"text", "line1", "line2", "align", "overflow", "blink", "screen", "priority",
               "dwell", "ttl", "remove", "size", "notify", "dismiss"}
    others = set(before["capabilities"]["commands"]) - content
    assert {"read", "native", "outputs", "power"} <= others
    for key in others:
        for response in (daemon.http.get(f"{HOOK}?text=x&{key.upper()}=1"),
                         daemon.http.post(HOOK, {"text": "x", key: "1"})):
            assert key in refusal(response, 403, "forbidden").lower()
    assert "txet" in refusal(daemon.http.get(f"{HOOK}?txet=x"), 400, "invalid_command")
    refusal(daemon.http.get(HOOK), 400, "invalid_command")
    refusal(daemon.http.request("GET", HOOK, "a body"), 400, "invalid_command")
    assert "lcd" not in refusal(daemon.http.get(f"{HOOK}2?text=x"), 404, "not_found")
    head = daemon.http.request("HEAD", f"{HOOK}?text=x")
    assert (head.status, head.headers["Allow"]) == (405, "GET, POST")
    assert daemon.state("lcd") == before


def test_it_does_not_tell_where_a_display_is_connected(lab):
    daemon = lab.daemon(f"{CONFIG}[display lcd]\nprotocol = superlcd\nport = {lab.path('gone')}\n")
    wait_for(lambda: "gone" in (daemon.state("lcd")["error"] or ""), "the reason")
    assert "gone" not in refusal(daemon.http.get(f"{HOOK}?notify=x"), 503, "offline")
    assert "gone" in refusal(daemon.http.post("/api/v1/displays/lcd/notify", "x"), 503, "offline")


def test_each_token_opens_only_its_own_routes(lab):
    daemon = start(lab, CONFIG + "token = master\n" + QUIET, token="master")
    for guess in "master", "", SECRET[:-1], SECRET + "x", "horse", SECRET + "%00":
        refusal(daemon.http.get(f"/api/v1/webhook/{guess}/lcd?text=x"), 401, "unauthorized")
    assert daemon.state("lcd")["screens"] == []
    for daemon.http.token in None, SECRET:
        assert daemon.http.get(f"{HOOK}?text=x").status == 200
        refusal(daemon.http.get("/api/v1/displays"), 401, "unauthorized")


def test_its_token_stands_in_for_the_checks_of_host_and_origin(lab):
    daemon = start(lab, CONFIG + QUIET)
    for foreign in {"Host": "display.example"}, {"Origin": "https://dashboard.example"}:
        response = daemon.http.get(f"{HOOK}?text=x", foreign)
        assert response.status == 200 and "Access-Control-Allow-Origin" not in response.headers
        refusal(daemon.http.get("/api/v1/webhook/guess/lcd?text=x", foreign), 401, "unauthorized")
        refusal(daemon.http.get("/api/v1/displays", foreign), 403, "forbidden")


def test_its_token_is_in_no_log_and_no_answer(lab):
    daemon = lab.daemon(CONFIG + QUIET, args=["-v"])
    daemon.wait_online("lcd")
    for path in [f"{HOOK}?text=x", f"{HOOK}?power=0", f"{HOOK}/text", f"{HOOK}2", "/metrics",
                 "/api/v1/webhook/horse", f"/api/v1/webhook/lcd/{SECRET}", f"/proxy{HOOK}",
                 HOOK.replace("webhook", "Webhooks"), "/api/v1/daemon", "/api/v1/openapi.json"]:
        for method in "GET", "POST", "PUT":
            response = daemon.http.request(method, path)
            assert "horse" not in response.text + str(response.headers), (method, path)
    assert "horse" not in daemon.log()


def test_a_reload_turns_it_on_changes_its_token_and_turns_it_off(lab):
    daemon = start(lab, QUIET)
    assert "webhook_token" in refusal(daemon.http.get(f"{HOOK}?text=x"), 404, "not_found")
    from_file = f"[http]\nwebhook_token_file = {lab.path('hook')}\n{QUIET}"
    for secret, config, status in (SECRET, from_file, 200), ("b", from_file, 401), ("", QUIET, 404):
        lab.path("hook").write_text(f"{secret}\r\n")
        daemon.reload(config)
        wait_equal(lambda: daemon.http.get(f"{HOOK}?text=x").status, status)


@pytest.mark.parametrize("line, error", [
    ("listen = 0.0.0.0:8470", "webhook_token guards only the webhook"),
    (f"token = {SECRET}", "webhook_token: must differ from token"),
    ("webhook_token_file = check.conf", "give either webhook_token or webhook_token_file"),
])
def test_a_config_that_would_open_too_much_is_refused(lab, line, error):
    lab.path("check.conf").write_text(f"{CONFIG}{line}\n")
    result = run_displayd("--check", "-c", lab.path("check.conf"))
    assert result.returncode != 0 and error in result.stderr and "horse" not in result.stderr
