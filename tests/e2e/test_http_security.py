"""Tokens, other sites and HTTPS, and how a reload changes them."""

import contextlib
import socket
import ssl
import subprocess
import time

import pytest

from harness import HttpClient, free_port, run_displayd, wait_equal, wait_for
from harness.ports import is_listening
from http_lab import PATH, QUIET, connect, is_asleep, process_status, read_until, refusal, start

TOKEN = "correct horse; battery"
HTTPS = "[http]\ntls_cert = server.crt\ntls_key = server.key\n"


def certify(lab, name="server"):
    """Makes a certificate for loopback, and returns a client's context that trusts only it."""
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=test", "-addext",
                    "subjectAltName=IP:127.0.0.1", "-keyout", f"{name}.key", "-out", f"{name}.crt"],
                   cwd=lab.folder, check=True, capture_output=True)
    return ssl.create_default_context(cafile=lab.path(f"{name}.crt"))


def test_the_token_guards_all_but_liveness(lab):
    daemon = lab.daemon(f"[http]\ntoken = {TOKEN}\n{QUIET}", args=["-v"])
    requests = [("GET", path) for path in [
        "/api/v1/displays", PATH, f"{PATH}/sensors/temperature", f"{PATH}/emulator",
        "/api/v1/displays/unknown", "/api/v1/events", "/api/v1/openapi.json", "/metrics",
        "/api/v1/daemon", f"{PATH}?token=correct%20horse%3B%20battery",
    ]] + [("POST", PATH), ("PUT", f"{PATH}/text"), ("POST", f"{PATH}/emulator"), ("DELETE", PATH)]
    for daemon.http.token in None, TOKEN[:-1], TOKEN + "!":
        for method, path in requests:
            response = daemon.http.request(method, path, "intruder")
            assert "horse" not in refusal(response, 401, "unauthorized")
            assert response.headers["WWW-Authenticate"].startswith("Bearer")
        assert daemon.http.get("/healthz").status == 200

    daemon.http.token = TOKEN
    daemon.wait_online("lcd")
    assert daemon.state("lcd")["screens"] == []
    assert daemon.command("lcd", text="Welcome")["status"] == "done"
    for path in "/api/v1/daemon", "/api/v1/displays", "/metrics", "/api/v1/openapi.json":
        assert "horse" not in daemon.http.get(path).text
    assert "horse" not in daemon.log()


def test_another_site_cannot_drive_a_display(lab):
    daemon = start(lab, f"[http]\nhosts = signs.example\n{QUIET}")

    def post(**headers):
        return daemon.http.post(f"{PATH}/text", "intruder", headers)

    assert "foreign.example" in refusal(post(Origin="http://foreign.example"), 403, "forbidden")
    refusal(post(Origin="null"), 403, "forbidden")
    assert "hosts" in refusal(post(Host="rebound.example", Origin="http://rebound.example"), 403,
                              "forbidden")
    refusal(daemon.http.get(PATH, {"Host": "rebound.example"}), 403, "forbidden")
    assert daemon.state("lcd")["screens"] == []

    own = post(Origin=daemon.http.url())
    assert own.status == 200 and "Access-Control-Allow-Origin" not in own.headers
    for host in "localhost", socket.gethostname(), "signs.example:8470":
        assert post(Host=host, Origin=f"http://{host}").status == 200


def test_a_new_token_ends_the_streams_of_the_old(lab):
    daemon = start(lab, f"[http]\ntoken = first\n{QUIET}", token="first")
    with daemon.http.events() as stream:
        daemon.reload(f"[http]\ntoken = first\n{QUIET}columns = 16\n")
        stream.wait("state", lambda state: state["capabilities"]["lines"][0]["columns"] == 16)
        daemon.reload(f"[http]\ntoken = second\n{QUIET}")
        wait_for(lambda: stream.ended)
    refusal(daemon.http.get(PATH), 401, "unauthorized")
    daemon.http.token = "second"
    assert daemon.http.get(PATH).status == 200


def test_a_reload_moves_the_server_or_leaves_it_be(lab):
    daemon = start(lab, QUIET)
    moved = HttpClient(free_port())
    with socket.create_server(("127.0.0.1", moved.port)):
        daemon.reload(f"[http]\nlisten = 127.0.0.1:{moved.port}\ntoken = unused\n{QUIET}")
        daemon.wait_log("Address already in use")
        assert daemon.http.get(PATH).status == 200
    daemon.reload(f"[http]\nlisten = 127.0.0.1:{moved.port}\n{QUIET}")
    wait_for(lambda: not is_listening(daemon.port))
    assert moved.get(PATH).status == 200
    daemon.reload(f"[http]\nlisten = off\n{QUIET}")
    wait_for(lambda: not is_listening(moved.port))
    daemon.reload(QUIET)
    wait_for(lambda: is_listening(daemon.port))
    assert daemon.command("lcd", text="Back")["status"] == "done"


def test_a_reload_can_take_the_port_that_the_server_itself_holds(lab):
    try:
        socket.socket(socket.AF_INET6).close()
    except OSError:
        pytest.skip("this kernel has no IPv6")
    daemon = lab.daemon("")
    daemon.reload(f"[http]\nlisten = [::ffff:127.0.0.1]:{daemon.port}\nallow_anonymous = true\n")
    daemon.wait_log("listening on http://[::ffff:127.0.0.1]")
    assert daemon.http.get("/healthz").status == 200


def test_a_taken_port_is_a_failure_at_the_start(lab):
    daemon = lab.daemon("")
    second = run_displayd("-c", daemon.config_path)
    assert second.returncode == 1
    assert f"port {daemon.port}: Address already in use" in second.stderr


def test_https_serves_commands_and_events(lab):
    trust = certify(lab)
    daemon = lab.daemon(HTTPS + QUIET)
    with pytest.raises(OSError):
        daemon.http.get("/healthz")
    daemon.http.tls = trust
    daemon.wait_online("lcd")
    with daemon.http.events() as stream:
        assert daemon.http.post(PATH, '{"text": "Private"}'.ljust(60000)).status == 200
        stream.wait("state", lambda state: state["shown"][0] == "Private")
    assert daemon.http.get("/api/v1/openapi.json").json["openapi"]


def test_the_tls_library_starts_only_for_https(lab):
    daemon = lab.daemon(QUIET, env={"GNUTLS_DEBUG_LEVEL": 2})
    assert daemon.http.get("/healthz").status == 200
    assert "gnutls" not in daemon.log()
    trust = certify(lab)
    daemon.reload(HTTPS + QUIET)
    daemon.wait_log("reloaded the config")
    daemon.http.tls = trust
    assert daemon.http.get("/healthz").status == 200
    assert "gnutls" in daemon.log()


def test_a_reload_renews_the_certificate_unless_it_is_bad(lab):
    old_trust = certify(lab)
    daemon = lab.daemon(HTTPS)
    daemon.http.tls = old_trust
    certify(lab, "other")
    daemon.reload(HTTPS.replace("server.key", "other.key"))
    daemon.wait_log("cannot serve HTTPS")
    assert daemon.http.get("/healthz").status == 200

    daemon.http.tls = certify(lab)
    daemon.reload(HTTPS)
    daemon.wait_log("listening on https", 2)
    assert daemon.http.get("/healthz").status == 200
    assert lab.path("other.key").read_text().splitlines()[1] not in daemon.log()


def test_a_paused_handshake_does_not_take_the_core(lab):
    trust = certify(lab)
    daemon = lab.daemon(HTTPS)
    daemon.http.tls = trust
    with connect(daemon, "\x16\x03\x01"):
        assert daemon.http.get("/healthz").status == 200
        for _ in range(20):
            wait_for(lambda: is_asleep(daemon), "the daemon to sleep")


def test_an_idle_server_does_not_wake(lab):
    daemon = lab.daemon("")

    def sleeps_undisturbed():
        before = process_status(daemon, "voluntary_ctxt_switches")
        time.sleep(1)
        return is_asleep(daemon) and process_status(daemon, "voluntary_ctxt_switches") == before

    request = "GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"
    with daemon.http.events(), connect(daemon, request) as kept:
        read_until(kept, "ok")
        wait_for(sleeps_undisturbed)


def test_idle_and_slow_clients_starve_nobody(lab):
    daemon = start(lab, QUIET)
    upload = f"POST {PATH} HTTP/1.1\r\nHost: localhost\r\nContent-Length: 60000\r\n\r\n{{"
    with contextlib.ExitStack() as peers:
        for request in ["", "GET /healthz HTTP/1.1\r\nHo", upload] * 200:
            peers.enter_context(connect(daemon, request))
        wait_equal(lambda: daemon.http.post(f"{PATH}/text", "Served").status, 200, timeout=20)
    assert daemon.state("lcd")["shown"] == ["Served", ""]
