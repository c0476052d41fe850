"""Serial ports, ptys and TCP, with a Super LCD at the other end."""

import contextlib
import fcntl
import grp
import os
import select
import socket
import termios
from pathlib import Path
from tty import ISPEED, OSPEED, setraw

import pytest

from harness import TIMEOUT, free_port, wait_for

LONGEST_FRAME = 48  # bytes

both_tty_paths = pytest.mark.parametrize("preload", [[], ["serialport"]],
                                         ids=["termios", "libserialport"])


def lcd(port, extra="", name="lcd"):
    return f"[display {name}]\nprotocol = superlcd\nport = {port}\nsensors = none\n{extra}\n"


@pytest.fixture
def tty(lab):
    return lab.path("usb-Maker_Adapter-if00-port0")


@pytest.fixture
def device(lab, tty):
    return lab.emulators(lcd(tty))["lcd"]


def show(daemon, device, text):
    daemon.wait_online("lcd")
    assert daemon.command("lcd", text=text)["status"] == "done"
    device.wait_glass(text)


def descriptors_of(daemon, path):
    """The numbers under which the daemon has that file open, even if it has been deleted."""
    numbers = []
    for entry in Path(f"/proc/{daemon.pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):
            if os.readlink(entry).removesuffix(" (deleted)") == path:
                numbers.append(entry.name)
    return numbers


def open_tty(path):
    return open(os.open(path, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0)


@both_tty_paths
def test_a_port_is_opened_raw_through_its_symlink(lab, tty, device, preload):
    daemon = lab.daemon(lcd(tty), preload=preload, args=["-v"])
    show(daemon, device, "Hello")
    assert f"opened with {'libserialport' if preload else 'termios'}" in daemon.log()
    assert ("shim: low latency" in daemon.log()) == bool(preload)
    assert device.wire().misframed == 0


@both_tty_paths
def test_the_one_descriptor_is_locked_and_closes_on_exec(lab, tty, device, preload):
    daemon = lab.daemon(lcd(tty), preload=preload)
    daemon.wait_online("lcd")
    [fd] = descriptors_of(daemon, os.readlink(tty))
    flags = Path(f"/proc/{daemon.pid}/fdinfo/{fd}").read_text().split()[3]
    assert int(flags, 8) & os.O_CLOEXEC
    with open_tty(tty) as other, pytest.raises(BlockingIOError):
        fcntl.flock(other, fcntl.LOCK_EX | fcntl.LOCK_NB)


@both_tty_paths
def test_a_second_daemon_waits_its_turn_and_leaves_the_line_alone(lab, tty, device, preload):
    first = lab.daemon(lcd(tty), preload=preload)
    first.wait_online("lcd")
    second = lab.daemon(lcd(tty, "baud = 57600"), preload=preload)
    second.wait_offline("lcd", "in use by another program")
    show(first, device, "First")
    assert device.wire().misframed == 0

    second.kill()
    second.configure(lcd(tty))
    second.start()
    first.kill()
    show(second, device, "Second")


@both_tty_paths
def test_a_port_may_be_missing_at_the_start_and_vanish_later(lab, tty, device, preload):
    device.unplug()
    daemon = lab.daemon(lcd(tty), preload=preload)
    assert str(tty) in daemon.wait_offline("lcd", "no such device")
    assert daemon.command("lcd", text="Early")["status"] == "pending"
    device.replug()
    device.wait_glass("Early")
    daemon.wait_shown("lcd", "Early")

    old_pty = os.readlink(tty)
    device.unplug()
    daemon.wait_offline("lcd")
    assert not descriptors_of(daemon, old_pty)
    assert daemon.command("lcd", text="Later")["status"] == "pending"
    device.replug()
    device.wait_glass("Later")


@both_tty_paths
def test_input_from_before_the_opening_is_dropped(lab, tty, device, preload):
    with open_tty(tty) as earlier:
        setraw(earlier)
        settings = termios.tcgetattr(earlier)
        settings[ISPEED] = settings[OSPEED] = termios.B9600
        termios.tcsetattr(earlier, termios.TCSANOW, settings)
        device.noise("to_host", b"\xab")
        wait_for(lambda: select.select([earlier], [], [], 0)[0], "the stale byte")
    daemon = lab.daemon(lcd(tty), preload=preload, args=["-v"])
    daemon.wait_online("lcd")
    assert "received FF" in daemon.log() and "received AB" not in daemon.log()


def test_a_lack_of_permission_names_the_group_to_join(lab, tty, device):
    wrapper = []
    if os.geteuid() == 0:
        os.chown(tty, 0, grp.getgrnam("dialout").gr_gid)
        wrapper = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    tty.chmod(0o060)
    daemon = lab.daemon(lcd(tty), wrapper=wrapper)
    assert f"join the group {tty.group()} " in daemon.wait_offline("lcd", "permission denied")
    tty.chmod(0o000)
    daemon.wait_offline("lcd", "only its owner")
    tty.chmod(0o600)
    show(daemon, device, "Allowed")


def test_what_is_no_serial_port_is_left_untouched(lab):
    notes = lab.path("notes.txt")
    notes.write_text("mine")
    ports = {"file": notes, "folder": lab.folder, "null": "/dev/null"}
    daemon = lab.daemon("".join(lcd(port, name=name) for name, port in ports.items()))
    for name in ports:
        daemon.wait_offline(name, "not a serial port")
    assert notes.read_text() == "mine"


@both_tty_paths
def test_a_wrong_baud_rate_is_suspected(lab, tty, device, preload):
    daemon = lab.daemon(lcd(tty, "baud = 57600"), preload=preload)
    daemon.wait_offline("lcd", "57600 baud")
    wire = device.wire()
    assert (wire.line_fault, wire.to_device) == ("wrong baud rate", b"")


def test_a_rate_that_the_adapter_cannot_make_is_reported(lab, tty, device):
    daemon = lab.daemon(lcd(tty, "baud = 57600"), preload=["serialport"],
                        env={"SHIM_ONLY_BAUD": 9600})
    daemon.wait_offline("lcd", "cannot run at 57600 baud")


def test_closing_does_not_wait_for_output_that_is_stuck(lab, tty, device):
    daemon = lab.daemon(lcd(tty), preload=["serialport"], env={"SHIM_STUCK_CLOSE": 1})
    daemon.wait_online("lcd")
    device.unplug()
    daemon.wait_log("shim: stuck in close")
    daemon.wait_offline("lcd")


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_a_serial_server_may_start_late_and_restart(lab, host):
    config = lcd(f"tcp://{host}:{free_port()}")
    device = lab.emulators(config)["lcd"]
    device.unplug()
    daemon = lab.daemon(config)
    daemon.wait_offline("lcd", "is the serial server running")
    device.replug()
    show(daemon, device, "Far away")

    device.unplug()
    daemon.wait_offline("lcd")
    assert daemon.command("lcd", text="Back")["status"] == "pending"
    device.replug()
    device.wait_glass("Back")
    children = Path(f"/proc/{daemon.pid}/task/{daemon.pid}/children")
    wait_for(lambda: not children.read_text(), "the lookups' processes to be reaped")


def test_a_server_that_does_not_answer_times_out(lab):
    with socket.create_server(("127.0.0.1", 0), backlog=0) as server:
        with socket.create_connection(server.getsockname()):  # fills its queue
            daemon = lab.daemon(lcd(f"tcp://127.0.0.1:{server.getsockname()[1]}"))
            daemon.wait_offline("lcd", "timed out")


def test_a_server_that_hangs_up_is_reported(lab):
    with socket.create_server(("127.0.0.1", 0)) as server:
        daemon = lab.daemon(lcd(f"tcp://127.0.0.1:{server.getsockname()[1]}"))
        server.settimeout(TIMEOUT)
        server.accept()[0].close()
        daemon.wait_log("the server closed the connection")


def test_a_name_that_cannot_be_looked_up_is_reported(lab):
    daemon = lab.daemon(lcd("tcp://empty..label:2000"))  # no name server can be asked for this
    daemon.wait_offline("lcd", "cannot look up empty..label")


@pytest.mark.parametrize("kind", ["pty", "tcp"])
def test_a_burst_leaves_no_backlog_on_the_line(lab, tty, broker, mqtt, kind):
    config = lcd(tty if kind == "pty" else f"tcp://127.0.0.1:{free_port()}")
    device = lab.emulators(config)["lcd"]
    lab.daemon(config, broker=broker)
    mqtt.wait_retained("displayd/lcd/availability", "online")
    assert mqtt.command("lcd", text="Ready")["status"] == "done"
    mqtt.clear()
    device.wire(clear=True)

    updates = [f"{number:04}" * 4 for number in range(1000)]
    for text in updates:
        mqtt.publish("displayd/lcd/set/text", text)
    wait_for(lambda: len(mqtt.heard("displayd/lcd/result")) == len(updates), "every result")
    assert device.glass()[0] == updates[-1]
    assert 0 < device.wire().largest_backlog <= LONGEST_FRAME
