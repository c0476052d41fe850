"""The harness and displayd-emulator must notice what the other tests rely on them to notice."""

import os
import select
import signal
import termios
import time
import tty

import pytest

from harness import TIMEOUT, Lab, wait_equal, wait_for


class Line:
    """The host's end of a pty, with a Super LCD at 9600 baud at the other."""

    def __init__(self, lab):
        path = lab.path("tty")
        self.device = lab.emulators(f"[display a]\nprotocol = superlcd\nport = {path}\n")["a"]
        self.fd = os.open(path, os.O_RDWR | os.O_NOCTTY)

    def set_up(self, speed=termios.B9600):
        tty.setraw(self.fd)
        settings = termios.tcgetattr(self.fd)
        settings[tty.ISPEED] = settings[tty.OSPEED] = speed
        termios.tcsetattr(self.fd, termios.TCSANOW, settings)

    def write(self, data):
        os.write(self.fd, data)

    def read_byte(self):
        assert select.select([self.fd], [], [], TIMEOUT)[0]
        return os.read(self.fd, 1)


@pytest.fixture
def line(lab):
    line = Line(lab)
    yield line
    os.close(line.fd)


def test_a_line_that_is_set_wrong_makes_no_sense(line):
    line.write(b"A")
    wait_equal(lambda: line.device.wire().line_fault, "not raw")
    line.set_up(termios.B19200)
    line.write(b"B")
    wait_equal(lambda: line.device.wire().line_fault, "wrong baud rate")
    line.device.noise("to_host", b"x")
    assert line.read_byte() != b"x"

    line.set_up()
    line.write(b"C")
    line.device.wait_glass("C")
    line.device.noise("to_host", b"y")
    assert line.read_byte() == b"y"
    wire = line.device.wire(clear=True)
    assert (wire.to_device, wire.to_host, wire.misframed) == (b"C", b"xy", 2)
    assert line.device.wire().to_device == b""


def test_changes_of_the_glass_come_at_the_pace_of_the_wire(line):
    line.set_up()
    assert line.device.changes() == []
    before = time.monotonic()
    line.write(b"abc")
    line.device.wait_glass("abc")
    changes = line.device.changes()
    assert [change["glass"][0] for change in changes] == ["a", "ab", "abc"]
    assert before < changes[0]["time"] < time.monotonic()
    assert changes[2]["time"] - changes[0]["time"] == pytest.approx(2 * 10 / 9600, abs=5e-6)
    assert line.device.wire().largest_backlog == 3
    assert line.device.changes() == []


def test_faults_hit_the_chosen_byte(line):
    line.set_up()
    line.device.fault("to_device", "drop", skip=1)
    line.write(b"abc")
    line.device.wait_glass("ac")
    line.device.fault("to_device", "corrupt", mask=0x20)
    line.write(b"de")
    line.device.wait_glass("acDe")
    with pytest.raises(AssertionError, match="direction"):
        line.device.fault("sideways", "drop")


def test_a_lost_byte_fails_the_test(tmp_path):
    with pytest.raises(AssertionError, match="a lost bytes"), Lab(tmp_path) as lab:
        device = lab.emulators(f"[display a]\nprotocol = bifc\nport = {lab.path('tty')}\n")["a"]
        device.noise("to_device", bytes(range(64)))
        wait_for(lambda: device.look()["lost_bytes"])


def test_a_daemon_that_crashed_fails_the_test(tmp_path):
    with pytest.raises(AssertionError, match="ended with status"), Lab(tmp_path) as lab:
        daemon = lab.daemon("[display a]\nprotocol = superlcd\nport = emulator\n")
        daemon.signal(signal.SIGKILL)


def test_the_emulator_replaces_no_file(lab):
    lab.path("tty").write_text("mine")
    with pytest.raises(AssertionError, match="cannot make the symlink"), Lab(lab.folder) as inner:
        inner.emulators(f"[display a]\nprotocol = superlcd\nport = {lab.path('tty')}\n")
    assert lab.path("tty").read_text() == "mine"
