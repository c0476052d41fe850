"""TLS towards the broker, with certificates made for the test."""

import contextlib
import os
import socket
import ssl
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from harness import free_port, run_displayd, wait_equal
from mqtt_support import KITCHEN, Relay


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")

    def make(name, *options):
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                        "ec_paramgen_curve:P-256", "-nodes", "-subj", f"/CN={name}", "-keyout",
                        f"{name}.key", "-out", f"{name}.pem", *options],
                       cwd=folder, check=True, capture_output=True)

    make("authority")
    make("stranger")
    for name, alternative in [("named", "DNS:localhost"), ("numbered", "IP:127.0.0.1"),
                              ("client", "DNS:client")]:
        make(name, "-CA", "authority.pem", "-CAkey", "authority.key",
             "-addext", f"subjectAltName={alternative}", "-addext", "basicConstraints=CA:FALSE")
    subprocess.run(["openssl", "pkey", "-in", "client.key", "-aes128", "-passout", "pass:locked",
                    "-out", "locked.key"], cwd=folder, check=True)
    return folder


def tls_broker(lab, keys, certificate="named", more="", **options):
    """Its own `port` stays plain, for the test's client. Also returns the port with TLS."""
    port = free_port()
    return lab.broker(f"allow_anonymous true\nlistener {port} 127.0.0.1\n{more}\n"
                      f"cafile {keys}/authority.pem\ncertfile {keys}/{certificate}.pem\n"
                      f"keyfile {keys}/{certificate}.key", **options), port


def config(keys, port, host="localhost", authority="authority", more=""):
    return (f"{KITCHEN}[mqtt]\nhost = {host}\nport = {port}\ntls = true\n"
            f"ca_file = {keys}/{authority}.pem\n{more}")


def assert_serves(lab, broker, daemon):
    mqtt = lab.mqtt(broker)
    mqtt.wait_retained("displayd/kitchen/availability", "online")
    assert mqtt.command("kitchen", text="private")["status"] == "done"
    assert "(MQTT 5, TLS)" in daemon.log()
    return mqtt


@pytest.mark.parametrize("certificate, host", [("named", "localhost"), ("numbered", "127.0.0.1")])
def test_a_burst_over_tls(lab, keys, certificate, host):
    broker, port = tls_broker(lab, keys, certificate)
    mqtt = assert_serves(lab, broker, lab.daemon(config(keys, port, host)))
    for number in range(600):
        size = 40000 if number % 100 == 0 else 0  # longer than a TLS record
        mqtt.publish("displayd/kitchen/set", f'{{"id": {number}}}'.ljust(size))
    wait_equal(lambda: len(mqtt.heard("displayd/kitchen/result")), 601)


@pytest.mark.parametrize("certificate, host, authority, advice", [
    ("numbered", "localhost", "authority", "(hostname mismatch); set host to a name"),
    ("named", "127.0.0.1", "authority", "(IP address mismatch); set host to a name"),
    ("named", "localhost", "stranger", "set ca_file to the authority"),
])
def test_a_wrong_certificate_is_refused(lab, keys, certificate, host, authority, advice):
    broker, port = tls_broker(lab, keys, certificate)
    daemon = lab.daemon(config(keys, port, host, authority))
    broker.wait_log("New connection from", count=3)
    assert daemon.log().count(advice) == 1
    assert "New client connected" not in broker.log()


def test_a_client_certificate(lab, keys):
    broker, port = tls_broker(lab, keys, more="require_certificate true")
    daemon = lab.daemon(config(keys, port))
    daemon.wait_log("cert_file")
    daemon.reload(config(keys, port,
                         more=f"cert_file = {keys}/client.pem\nkey_file = {keys}/client.key"))
    assert_serves(lab, broker, daemon)


def test_a_closed_port(lab, keys):
    broker, port = tls_broker(lab, keys, start=False)
    daemon = lab.daemon(config(keys, port))
    daemon.wait_log("Connection refused")
    broker.start()
    assert_serves(lab, broker, daemon)


def test_a_slow_connect(lab, keys):
    broker, port = tls_broker(lab, keys)
    with contextlib.closing(Relay(SimpleNamespace(port=port), accepting=False)) as relay:
        with socket.create_connection(("127.0.0.1", relay.port)):  # fills its backlog
            daemon = lab.daemon(config(keys, relay.port))
            daemon.wait_online("kitchen")
        relay.start_accepting()
        assert_serves(lab, broker, daemon)
        assert "cannot connect" not in daemon.log()


def test_a_handshake_that_hangs_is_waited_out_and_tried_again(lab, keys):
    def processor_seconds():
        fields = Path(f"/proc/{daemon.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    broker, port = tls_broker(lab, keys, "numbered")
    broker.stall()
    daemon = lab.daemon(config(keys, port, "127.0.0.1"))
    daemon.wait_online("kitchen")
    before = processor_seconds()
    assert daemon.command("kitchen", text="waiting")["status"] == "done"
    daemon.wait_log("it does not answer")
    assert processor_seconds() - before < 0.5, "it spins"
    broker.resume()
    assert_serves(lab, broker, daemon)


def test_tls_on_one_side_only(lab, keys):
    broker, port = tls_broker(lab, keys)
    lab.daemon(config(keys, broker.port)).wait_log("check that this port speaks TLS")
    lab.daemon(f"{KITCHEN}[mqtt]\nhost = localhost\nport = {port}").wait_log("needs tls = true")


@pytest.mark.parametrize("host, asked", [("localhost", "localhost"), ("127.0.0.1", None)])
def test_the_broker_is_asked_for_by_name_and_never_by_address(lab, keys, host, asked):
    names = []
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(keys / "stranger.pem", keys / "stranger.key")
    context.sni_callback = lambda _socket, name, _context: names.append(name)
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(30)
        lab.daemon(config(keys, server.getsockname()[1], host, "stranger"))
        with pytest.raises(ssl.SSLError):
            context.wrap_socket(server.accept()[0], server_side=True)
    assert names == [asked]


@pytest.mark.parametrize("certificate, key, blamed", [
    ("client.key", "client.key", "cert_file"),
    ("client.pem", "stranger.key", "key_file"),
    ("client.pem", "locked.key", "key_file"),
])
def test_files_that_cannot_be_used_stop_the_start(lab, keys, certificate, key, blamed):
    more = f"cert_file = {keys}/{certificate}\nkey_file = {keys}/{key}"
    daemon = lab.daemon(config(keys, free_port(), more=more), start=False)
    result = run_displayd("-c", daemon.config_path)
    assert result.returncode != 0 and f"[mqtt] {blamed}: cannot use" in result.stderr
