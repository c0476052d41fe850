"""The life of an installation, in order: each test goes on where the one before it ended."""

import contextlib
import json
import os
import re
import subprocess
from pathlib import Path

import pytest

from guest import IMAGE, PATIENCE, Guest
from harness import Lab, free_port, wait_for

PACKAGE = Path(os.environ["DISPLAYD_PACKAGE"])
CLONE = IMAGE / "clone"
CONFIG = "/etc/displayd/displayd.conf"
STATE = "/var/lib/displayd/state.json"
API = "http://127.0.0.1:8470/api/v1/displays"
CURL = "curl -sS -H 'Authorization: Bearer sesame'"
USB_PORT = "/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_TEST-if00-port0"
TCP_PORTS = {"wired": free_port(), "usb": free_port()}


def lcd(name, port):
    return f"[display {name}]\nprotocol = superlcd\nport = {port}\nsensors = none\n"


# Were the password not handed over, the broker would refuse the name.
DISPLAYS = ("[mqtt]\nusername = hall\n" + lcd("wired", "/dev/ttyS1") + lcd("usb", USB_PORT))


@pytest.fixture(scope="module")
def devices(tmp_path_factory):
    with Lab(tmp_path_factory.mktemp("lab")) as lab:
        emulators = lab.emulators("".join(lcd(name, f"tcp://127.0.0.1:{port}")
                                          for name, port in TCP_PORTS.items()))
        yield emulators


def make_upgrade(folder):
    """The package with a higher version."""
    subprocess.run(["dpkg-deb", "--raw-extract", PACKAGE, folder / "tree"], check=True)
    control = folder / "tree/DEBIAN/control"
    control.write_text(re.sub(r"(?m)^Version: .*", r"\g<0>+next", control.read_text()))
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Zgzip", "--build", folder / "tree",
                    folder / "next.deb"], check=True)
    return folder / "next.deb"


@pytest.fixture(scope="module")
def booted(devices, tmp_path_factory):
    folder = tmp_path_factory.mktemp("guest")
    files = {"first.deb": PACKAGE, "next.deb": make_upgrade(folder), str(CLONE): CLONE}
    with contextlib.closing(Guest(folder / "console", files, *TCP_PORTS.values())) as guest:
        guest.start()
        yield guest


@pytest.fixture
def guest(booted):
    """With the journal in the report of a test that fails."""
    yield booted
    print(booted.run("journalctl -u displayd -n 40 --no-pager"))


def unit(guest, name):
    return guest.run(f"systemctl show --value -p {name} displayd")


def wait_unit(guest, name, text):
    guest.wait(f"systemctl show --value -p {name} displayd", text)


def show(guest, devices, display, text):
    guest.run(f"{CURL} -d '{text}' {API}/{display}/text")
    devices[display].wait_glass(text)


def journal(guest, match):
    lines = guest.run(f"journalctl --sync; journalctl -u displayd -o json {match}").splitlines()
    return [json.loads(line) for line in lines]


def run_demo(guest):
    """Beside the service, which has port 8470."""
    guest.run("systemd-run --unit demo -p Type=notify -p DynamicUser=yes displayd --demo")
    guest.wait("curl -sd Hello http://127.0.0.1:8471/api/v1/displays/superlcd/text", '"done"')
    guest.run("systemctl stop demo")


def test_the_program_is_compiled_hardened(tmp_path):
    subprocess.run(["dpkg-deb", "--extract", PACKAGE, tmp_path], check=True)
    for program in tmp_path / "usr/bin/displayd", CLONE / "build/displayd":
        symbols = subprocess.check_output(["nm", "--dynamic", program], text=True)
        assert "__stack_chk_fail" in symbols and "printf_chk" in symbols


def test_installing_starts_the_service_though_the_groups_are_missing(guest):
    assert guest.attempt("getent group i2c spi gpio")[1] == ""
    guest.run("dpkg -i /first.deb")
    assert unit(guest, "ActiveState") == "active"
    assert unit(guest, "UnitFileState") == "enabled"
    assert unit(guest, "StatusText") == "0 of 0 displays online, no broker configured"
    assert guest.run(f"stat -c %U /proc/{unit(guest, 'MainPID')}") == "displayd"
    guest.run("systemd-analyze security --threshold=20 displayd")
    guest.run("ls /usr/share/man/man8/displayd.8.gz /usr/share/man/man5/displayd.conf.5.gz")


def test_the_demo_runs_beside_the_service(guest):
    run_demo(guest)


def test_other_users_cannot_read_the_config(guest):
    assert "Permission denied" in guest.attempt(f"runuser -u nobody cat {CONFIG}")[1]


def test_secrets_that_only_root_can_read_arrive_as_credentials(guest):
    guest.write(CONFIG, DISPLAYS)
    guest.run("""
        mosquitto_passwd -b -c /etc/mosquitto/users hall secret
        chown mosquitto /etc/mosquitto/users
        printf 'listener 1883 127.0.0.1\\npassword_file /etc/mosquitto/users\\n' \
            >/etc/mosquitto/conf.d/test.conf
        umask 077
        echo sesame >/etc/displayd/http_token
        echo secret >/etc/displayd/mqtt_password
        systemctl restart mosquitto displayd
    """)
    wait_unit(guest, "StatusText", "1 of 2 displays online, broker connected")
    assert "unauthorized" in guest.run(f"curl -sS {API}")


def test_text_goes_through_the_kernels_serial_port(guest, devices):
    show(guest, devices, "wired", "By HTTP")
    guest.run("mosquitto_pub -u hall -P secret -t displayd/wired/set/text -m 'By MQTT'")
    devices["wired"].wait_glass("By MQTT")
    assert devices["wired"].look()["lost_bytes"] == 0


def test_the_journal_has_priorities_and_names_and_a_lasting_fault_once(guest):
    [fault] = journal(guest, "DISPLAY=usb")
    assert fault["PRIORITY"] == "4" and "no such device" in fault["MESSAGE"]
    assert ("6", "wired: online") in [(entry["PRIORITY"], entry["MESSAGE"])
                                      for entry in journal(guest, "DISPLAY=wired")]


def test_a_usb_adapter_works_when_first_plugged_in_after_the_start(guest, devices):
    guest.plug()
    wait_unit(guest, "StatusText", "2 of 2 displays online")
    show(guest, devices, "usb", "Plugged in")


def test_a_replugged_display_gets_its_text_back(guest, devices):
    devices["usb"].forgive_losses()
    guest.unplug()
    wait_unit(guest, "StatusText", "1 of 2 displays online")
    devices["usb"].poke(power=False)
    devices["usb"].poke(power=True)
    assert "Plugged in" not in devices["usb"].glass()
    guest.plug()
    wait_unit(guest, "StatusText", "2 of 2 displays online")
    devices["usb"].wait_glass("Plugged in")


def test_a_reload_leaves_the_unchanged_displays_alone(guest, devices):
    process = unit(guest, "MainPID")
    devices["wired"].changes()
    # This address is valid only if the unit's check sees the token too. The guest has no network.
    guest.write(CONFIG, DISPLAYS + lcd("added", "emulator") + "[http]\nlisten = 0.0.0.0:8470\n")
    guest.run("systemctl reload displayd")
    wait_unit(guest, "StatusText", "3 of 3 displays online")
    assert unit(guest, "MainPID") == process
    assert devices["wired"].changes() == []


def test_a_named_credential_is_valid_inside_and_outside_the_service(guest):
    guest.run(f"echo 'token_file = http_token' >>{CONFIG}")
    guest.run("displayd --check && systemctl reload displayd")
    guest.wait("journalctl -u displayd | grep -c 'reloaded the config'", "2")


def test_a_reload_with_a_bad_config_fails_and_keeps_the_old_one(guest, devices):
    process = unit(guest, "MainPID")
    guest.write(CONFIG, DISPLAYS + "colums = 20\n")
    assert guest.attempt("systemctl reload displayd")[0] != 0
    wait_unit(guest, "StatusText", "3 of 3 displays online, broker connected; the last reload")
    assert any(f"{CONFIG}:11: " in entry["MESSAGE"] for entry in journal(guest, "PRIORITY=3"))
    assert (unit(guest, "ActiveState"), unit(guest, "MainPID")) == ("active", process)
    show(guest, devices, "wired", "Old config")


def test_a_bad_config_at_the_start_is_not_tried_again(guest):
    assert guest.attempt("systemctl restart displayd")[0] != 0
    assert (unit(guest, "SubState"), unit(guest, "ExecMainStatus")) == ("failed", "78")
    guest.write(CONFIG, DISPLAYS)
    guest.run("systemctl start displayd")


def test_the_sandbox_admits_i2c_spi_and_gpio_and_no_other_device(guest):
    guest.run("""
        modprobe i2c-stub chip_addr=0x27
        udevadm settle
        # This kernel has the two drivers, but no device for them.
        node() { mknod -m 660 /dev/$1 c $(awk "/ $2\\$/ { print \\$1 }" /proc/devices) 9; }
        node spidev9.0 spi && chgrp spi /dev/spidev9.0
        node gpiochip9 gpiochip && chgrp gpio /dev/gpiochip9
        mknod -m 666 /dev/forbidden c 10 237
        mkdir /run/systemd/system/displayd.service.d
    """)
    guest.write("/run/systemd/system/displayd.service.d/open.conf", """
        [Service]
        ExecStartPre=bash -c 'for node in /dev/{i2c-0,spidev9.0,gpiochip9,forbidden}; do \
            true <>$$node && echo "$$node: opened"; done >/var/lib/displayd/opened 2>&1; true'
    """)
    outcomes = guest.run("""
        systemctl daemon-reload
        systemctl restart displayd
        cat /var/lib/displayd/opened
        rm -r /var/lib/displayd/opened /run/systemd/system/displayd.service.d
        systemctl daemon-reload
    """)
    assert "i2c-0: opened" in outcomes
    assert "spidev9.0: No such device" in outcomes
    assert "gpiochip9: No such device" in outcomes
    assert "forbidden: Operation not permitted" in outcomes


def test_the_worker_drives_the_lines_of_the_kernels_gpio_chip(guest):
    """Nothing is behind the chip, so DIO stays low, however often the worker clocks."""
    assert guest.run("stat -c '%G %a' /dev/gpiochip0") == "gpio 660"
    guest.run("mount -t tracefs none /mnt && echo 1 >/mnt/events/gpio/enable")
    guest.write(CONFIG, DISPLAYS + "[display digits]\nprotocol = tm1637\nport = /dev/gpiochip0\n"
                                   "clk = 5\ndio = 6\n")
    guest.run("systemctl restart displayd")
    guest.wait(f"{CURL} {API}/digits", "/dev/gpiochip0: the bus is stuck")
    trace = guest.run("cat /mnt/trace; echo 0 >/mnt/events/gpio/enable; umount /mnt")
    turns = re.findall(r"displayd.* gpio_direction: \d+ +(in|out) \(0\)", trace)
    assert "out in " * 9 in " ".join(turns), "an open drain is let go by becoming an input"
    assert "/dev/gpiochip0\tGPIO lines" in guest.run("displayd --list-ports")


def test_the_sandbox_admits_terminus_and_the_users_fonts(guest):
    guest.run("""
        bold=/usr/share/fonts/opentype/terminus/terminus-bold.otb
        install -m 640 -g displayd $bold /etc/displayd/own.otb
        install -D -m 644 $bold /usr/local/share/fonts/own.otb
        install -D -m 644 $bold /home/user/own.otb
    """)
    assert "fonts-terminus-otb" in guest.run("dpkg-query -W -f '${Recommends}' displayd")

    def dots(font):
        guest.write(CONFIG, f"{DISPLAYS}[display oled]\nprotocol = ssd1306\nport = emulator\n"
                            f"font_size = 16\nshift = 0\n{font}\n")
        guest.run("systemctl restart displayd")
        guest.wait(f"{CURL} -d Hello {API}/oled/text", '"done"')
        assert '"font":"Terminus' in guest.run(f"{CURL} {API}/oled")
        return json.loads(guest.run(f"{CURL} {API}/oled/emulator"))["dots"]

    bold = dots("font = own.otb")
    assert dots("font = /usr/local/share/fonts/own.otb") == bold
    assert dots("") != bold

    guest.run(f"echo 'font = /home/user/own.otb' >>{CONFIG}")
    assert guest.attempt("systemctl reload displayd")[0] != 0
    guest.wait("journalctl -u displayd", "the service cannot see /home")
    guest.write(CONFIG, DISPLAYS)
    guest.run("rm /etc/displayd/own.otb; systemctl restart displayd")


def test_the_watchdog_replaces_a_daemon_that_hangs(guest, devices):
    show(guest, devices, "wired", "Before the hang")
    guest.wait("cat /var/lib/displayd/*", "Before the hang")
    devices["wired"].forgive_losses()
    guest.run(f"kill -STOP {unit(guest, 'MainPID')}")
    devices["wired"].poke(power=False)
    devices["wired"].poke(power=True)
    assert "Before the hang" not in devices["wired"].glass()
    wait_unit(guest, "NRestarts", "1")
    assert "Failed with result 'watchdog'" in guest.run("journalctl -u displayd")
    wait_unit(guest, "StatusText", "2 of 2 displays online, broker connected")
    devices["wired"].wait_glass("Before the hang")


def countdown(guest):
    """The whole minutes that the glass gives it."""
    shown = json.loads(guest.run(f"{CURL} {API}/wired"))["shown"][0]
    *hours, minutes, _ = map(int, (shown or "0:00").split(":"))
    return 60 * sum(hours) + minutes


def wait_countdown(guest, minutes):
    """The guest is slow, and its time passes meanwhile."""
    wait_for(lambda: minutes - 5 <= countdown(guest) <= minutes,
             lambda: f"{minutes} minutes, but got {countdown(guest)}", PATIENCE / 4)


@pytest.mark.parametrize("step", ["reload", "restart"])
def test_a_countdown_from_before_the_time_arrived_runs_on(guest, step):
    """The clock that these tests set is the guest's own."""
    guest.run("date -s 2030-12-31T12:00Z")
    guest.run(f"""{CURL} -d '{{"line1": {{"countdown": 7200}}}}' {API}/wired""")
    guest.write(CONFIG, DISPLAYS.replace("sensors", f"refresh = {50 + len(step)}\nsensors", 1))
    guest.run(f"systemctl {step} displayd")
    wait_countdown(guest, 120)
    guest.wait(f"cat {STATE}", '"ends":"2030-12-31T14')
    guest.run("date -s '+1 day'")
    guest.wait(f"cat {STATE}", '"ends":"2031-01-01T14')
    assert 115 <= countdown(guest) <= 120


def test_a_countdown_from_an_earlier_boot_is_corrected_when_the_time_arrives(guest):
    guest.write(CONFIG, DISPLAYS)
    guest.run(f"""
        systemctl stop displayd
        grep -q $(tr -d - </proc/sys/kernel/random/boot_id) {STATE}
        sed -i 's/"boot":"[^"]*"/"boot":"earlier"/g' {STATE}
        date -s '-1 day'
        systemctl start displayd
        {CURL} -d '{{"line2": "Meanwhile"}}' {API}/wired
    """)
    wait_countdown(guest, 120)
    guest.run("date -s '+1 day +1 hour'")
    wait_countdown(guest, 60)
    guest.wait(f"{CURL} {API}/wired", '"Meanwhile"]')


def test_the_service_locks_its_state_folder(guest):
    assert guest.attempt("flock --nonblock /var/lib/displayd true") == (1, "")


def test_an_upgrade_restarts_the_service_and_keeps_config_and_state(guest, devices):
    show(guest, devices, "wired", "Old version")
    process = unit(guest, "MainPID")
    guest.run("dpkg -i /next.deb")
    assert unit(guest, "ActiveState") == "active" and unit(guest, "MainPID") != process
    assert guest.run(f"cat {CONFIG}") == DISPLAYS.strip()
    assert guest.run("stat -c '%G %a' /etc/displayd") == "displayd 2750"
    guest.wait(f"{CURL} {API}/wired", '"shown":["Old version"')


def test_removing_keeps_the_config_and_purging_leaves_nothing(guest):
    guest.run("dpkg --remove displayd")
    assert unit(guest, "ActiveState") == "inactive"
    guest.run(f"grep wired {CONFIG} && grep -r 'Old version' /var/lib/displayd")
    guest.run("dpkg --purge displayd")
    assert guest.run("find /etc /usr /var -name '*displayd*' -not -path '/var/tmp/*'"
                     f" -not -path '{CLONE}*'") == ""
    assert "displayd" not in guest.run("dpkg-statoverride --list")


def test_cmake_installs_from_a_clone_what_runs_without_it(guest, devices):
    guest.run(f"userdel displayd; cmake --install {CLONE}/build")
    guest.write(CONFIG, lcd("wired", "/dev/ttyS1"))
    guest.run(f"cmake --install {CLONE}/build")
    guest.run(f"cmake --install {CLONE}/build --prefix /opt/displayd")
    guest.run(f"rm -r {CLONE}")
    guest.run("systemctl enable --now displayd")
    assert "path=/usr/local/bin/displayd" in unit(guest, "ExecStart")
    show(guest, devices, "wired", "From a clone")
    assert "Permission denied" in guest.attempt(f"runuser -u nobody cat {CONFIG}")[1]
    run_demo(guest)


def test_the_service_runs_from_another_prefix_and_without_the_bus_groups(guest):
    guest.run("""
        systemctl disable --now displayd
        rm /usr/local/lib/systemd/system/displayd.service /usr/local/bin/displayd
        systemd-sysusers /opt/displayd/lib/sysusers.d/displayd.conf
        for group in i2c spi gpio; do groupdel $group; done
        systemctl enable --now /opt/displayd/lib/systemd/system/displayd.service
    """)
    assert unit(guest, "StatusText") == "0 of 0 displays online, no broker configured"
