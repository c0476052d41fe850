"""What the daemon and systemd expect of each other. tests/vm has the same under a real systemd."""

import contextlib
import os
import signal
import socket
import time

import pytest

from harness import free_port, run_displayd, wait_equal, wait_for

EMULATED = """
    [display kitchen]
    protocol = superlcd
    port = emulator
    sensors = none
"""


class Manager:
    """Plays systemd's end of NOTIFY_SOCKET."""

    def __init__(self):
        self.env = {"NOTIFY_SOCKET": f"@displayd-test-notify-{free_port()}"}
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
        self._socket.bind(self.env["NOTIFY_SOCKET"].replace("@", "\0"))
        self._lines = []

    def heard(self, *starts):
        with contextlib.suppress(BlockingIOError):
            while True:
                self._lines += self._socket.recv(4096).decode().splitlines()
        return [line for line in self._lines if line.startswith(starts)]

    def states(self):
        return self.heard("READY=", "RELOADING=", "STOPPING=")

    def wait_status(self, text):
        wait_equal(lambda: self.heard("STATUS=")[-1:], [f"STATUS={text}"])

    def close(self):
        self._socket.close()


@pytest.fixture
def manager():
    with contextlib.closing(Manager()) as manager:
        yield manager


@pytest.fixture
def credentials(tmp_path):
    """As the unit leaves them when the user has given none."""
    folder = tmp_path / "credentials"
    folder.mkdir()
    for name in "http_token", "mqtt_password":
        (folder / name).write_text("\n")
    return folder


def test_ready_means_that_http_answers_though_display_and_broker_are_missing(lab, manager):
    config = EMULATED.replace("emulator", str(lab.path("missing")))
    daemon = lab.daemon(config, broker=lab.broker(start=False), env=manager.env, start=False)
    daemon.start(wait=False)
    wait_equal(manager.states, ["READY=1"])
    assert daemon.http.get("/healthz").status == 200
    manager.wait_status("0 of 1 displays online, broker not connected")
    daemon.stop()
    assert manager.states() == ["READY=1", "STOPPING=1"]


def test_status_line_follows_displays_and_broker(lab, broker, manager):
    config = EMULATED + f"[display hall]\nprotocol = superlcd\nport = {lab.path('tty')}\n"
    hall = lab.emulators(config)["hall"]
    hall.forgive_losses()
    lab.daemon(config, broker=broker, env=manager.env)
    manager.wait_status("2 of 2 displays online, broker connected")
    hall.unplug()
    manager.wait_status("1 of 2 displays online, broker connected")
    broker.stop()
    manager.wait_status("1 of 2 displays online, broker not connected")
    hall.replug()
    broker.start()
    manager.wait_status("2 of 2 displays online, broker connected")


def test_reload_is_announced_and_a_failed_one_shows_in_the_status(lab, manager):
    daemon = lab.daemon(EMULATED, env=manager.env)
    daemon.reload(EMULATED + "baud = 1")
    manager.wait_status("1 of 1 displays online, no broker configured; the last reload failed")
    daemon.reload(EMULATED)
    manager.wait_status("1 of 1 displays online, no broker configured")
    wait_equal(manager.states, ["READY=1"] + ["RELOADING=1", "READY=1"] * 2)
    for stamp in manager.heard("MONOTONIC_USEC="):
        assert 0 < time.monotonic() - int(stamp.partition("=")[2]) / 1e6 < 120


def test_an_idle_daemon_feeds_the_watchdog(lab, manager):
    lab.daemon("", env={**manager.env, "WATCHDOG_USEC": 100_000})
    earlier = len(manager.heard("WATCHDOG=1"))
    wait_for(lambda: len(manager.heard("WATCHDOG=1")) >= earlier + 4, "the watchdog to be fed")


def test_secrets_come_from_credentials(lab, credentials):
    (credentials / "http_token").write_text("sesame\n")
    (credentials / "mqtt_password").write_text("pass ; word")
    broker = lab.broker(users={"hall": "pass ; word"})
    daemon = lab.daemon("[mqtt]\nusername = hall", broker=broker,
                        env={"CREDENTIALS_DIRECTORY": credentials})
    daemon.wait_log("connected to the MQTT broker")
    assert daemon.http.get("/api/v1/displays").status == 401
    daemon.http.token = "sesame"
    assert daemon.http.get("/api/v1/displays").status == 200
    assert "sesame" not in daemon.log() and "pass ; word" not in daemon.log()


@pytest.mark.parametrize("key, token", [
    ("", "by default"),
    ("token = literal", "literal"),
    ("token_file = both", "credential"),
    ("token_file = beside", "file"),
])
def test_the_config_chooses_among_secrets(lab, credentials, key, token):
    (credentials / "http_token").write_text("by default")
    (credentials / "both").write_text("credential")
    lab.path("both").write_text("file")
    lab.path("beside").write_text("file")
    daemon = lab.daemon(f"[http]\n{key}", env={"CREDENTIALS_DIRECTORY": credentials})
    for guess in "by default", "literal", "credential", "file":
        daemon.http.token = guess
        assert daemon.http.get("/api/v1/displays").status == (200 if guess == token else 401)


def test_an_empty_credential_is_no_token(lab, credentials):
    env = {"CREDENTIALS_DIRECTORY": credentials}
    assert lab.daemon("", env=env).http.get("/api/v1/displays").status == 200
    lab.path("open.conf").write_text("[http]\nlisten = 0.0.0.0:8470\n")
    result = run_displayd("--check", "-c", lab.path("open.conf"), env=env)
    assert result.returncode == os.EX_CONFIG and "set token" in result.stderr


def test_a_repeated_fault_is_logged_once(lab):
    with socket.create_server(("127.0.0.1", 0)) as port, \
            socket.create_server(("127.0.0.1", 0)) as broker:
        daemon = lab.daemon(f"""
            [mqtt]
            host = 127.0.0.1
            port = {broker.getsockname()[1]}
            [display kitchen]
            protocol = superlcd
            port = tcp://127.0.0.1:{port.getsockname()[1]}
        """)
        for server in (port, broker) * 4:
            server.settimeout(30)
            with server.accept()[0] as connection, contextlib.suppress(ConnectionResetError):
                connection.shutdown(socket.SHUT_WR)
                while connection.recv(4096):
                    pass
        warnings = [line for line in daemon.log().splitlines() if line.startswith("warning: ")]
    assert any(line.startswith("warning: kitchen: offline: ") for line in warnings)
    assert any("MQTT broker" in line for line in warnings)
    assert len(warnings) == len(set(warnings))


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_stop_is_status_0(lab, number):
    daemon = lab.daemon(EMULATED)
    daemon.signal(number)
    assert daemon.wait_exit() == 0


@pytest.mark.parametrize("args", [["--loud"], ["-c"], ["my.conf"], ["--check", "--version"]])
def test_bad_usage_is_status_2(args):
    result = run_displayd(*args)
    assert result.returncode == 2 and "--help" in result.stderr


@pytest.mark.parametrize("mode", [[], ["--check"]])
def test_a_bad_or_missing_config_is_status_78_and_never_ready(tmp_path, manager, mode):
    (tmp_path / "bad.conf").write_text("[http]\nlisen = off\n")
    for name, error in ("bad.conf", "bad.conf:2: "), ("none.conf", "none.conf: cannot read"):
        result = run_displayd("-c", tmp_path / name, *mode, env=manager.env)
        assert result.returncode == os.EX_CONFIG and error in result.stderr
    assert manager.states() == []


def test_a_port_in_use_is_status_1_so_that_systemd_tries_again(lab, manager):
    result = run_displayd("-c", lab.daemon("").config_path, env=manager.env)
    assert result.returncode == 1 and "Address already in use" in result.stderr
    assert manager.states() == []
