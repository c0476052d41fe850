"""
The faults. Each is a generator: it does its harm, yields for how long, repairs what a person would
repair, and returns whether it struck.
"""

import random
import time
from dataclasses import dataclass
from typing import Callable, Generator

from harness import wait_for

from . import commands, resources
from .site import Site
from .user import User

Course = Generator[float, None, bool]
DIRECTIONS = ("to_device", "to_host")
BYTE_PATIENCE = 0.8


def _excuse_damage(site: Site, user: User) -> None:
    """Without a checksum, a device may take what was damaged for its counted action."""
    for neighbour in site.users_on(user.display.port):
        if neighbour.tally and not neighbour.display.checksum:
            neighbour.tally.allow()


def _damage_byte(site: Site, user: User, dice: random.Random, kind: str) -> Course:
    direction = dice.choice(DIRECTIONS)
    if direction == "to_device":
        _excuse_damage(site, user)
    user.device.fault(direction, kind, skip=dice.randrange(12), mask=dice.randint(1, 255))
    yield BYTE_PATIENCE
    return not user.device.withdraw_fault(direction)


def byte_corrupted(site: Site, user: User, dice: random.Random) -> Course:
    return _damage_byte(site, user, dice, "corrupt")


def byte_dropped(site: Site, user: User, dice: random.Random) -> Course:
    return _damage_byte(site, user, dice, "drop")


def line_noise(site: Site, user: User, dice: random.Random) -> Course:
    direction = dice.choice(DIRECTIONS)
    if direction == "to_device":
        _excuse_damage(site, user)
    user.device.noise(direction, dice.randbytes(dice.randint(1, 8)))
    yield 0
    return True


def power_cut(_site: Site, user: User, dice: random.Random) -> Course:
    user.device.poke(power=False)
    yield dice.choice((0, dice.uniform(0, 1.5)))
    if user.tally and user.display.action and user.display.action.counter == "restarts":
        user.tally.allow()
    user.device.poke(power=True)
    return True


def port_unplugged(_site: Site, user: User, dice: random.Random) -> Course:
    user.device.unplug()
    yield dice.uniform(0, 1)
    user.device.replug()
    return True


def bus_hung(site: Site, user: User, dice: random.Random) -> Course:
    with site.bus.fault(user.display.port.removeprefix("/dev/"), "hung"):
        yield dice.uniform(0.5, 2)
    return True


def broker_killed(site: Site, _user: User, dice: random.Random) -> Course:
    site.broker.kill()
    yield dice.uniform(0, 1)
    site.broker.start()
    return True


def broker_rolled_back(site: Site, _user: User, dice: random.Random) -> Course:
    """Each display is sent a retained command before the save, and another after it."""
    def retain_everywhere() -> None:
        for user in site.users.values():
            user.publish(commands.text(dice, user.display), retained=True, patience=0)

    retain_everywhere()
    site.broker.save()
    retain_everywhere()
    yield dice.uniform(0.2, 2)
    site.broker.kill()
    site.broker.start()
    site.broker.saved.unlink()
    return True


def twin_daemon(site: Site, _user: User, dice: random.Random) -> Course:
    site.twin.start()
    yield dice.uniform(1, 6)
    dice.choice((site.twin.stop, site.twin.kill))()
    return True


def broker_stalled(site: Site, _user: User, dice: random.Random) -> Course:
    site.broker.stall()
    try:
        yield dice.uniform(0.2, 2)
    finally:
        site.broker.resume()
    return True


def daemon_reloaded(site: Site, user: User, dice: random.Random) -> Course:
    """With one display's section changed, or with a config that is refused."""
    refused = dice.random() < 0.25
    site.extra_options[user.display.name] = f"scroll_step = {dice.uniform(0.2, 0.4):.3f}"
    report = "not reloaded" if refused else "reloaded the config"
    earlier = site.daemon.log().count(report)
    site.daemon.reload(site.config() + "no_such_key = 1\n" * refused)
    site.daemon.wait_log(report, earlier + 1)
    site.daemon.configure(site.config())
    yield 0
    return True


def daemon_restarted(site: Site, _user: User, dice: random.Random) -> Course:
    site.daemon.stop()
    yield dice.uniform(0, 0.3)
    site.daemon.start()
    return True


def daemon_killed(site: Site, _user: User, dice: random.Random) -> Course:
    children, when = resources.children_of(site.daemon.pid), time.monotonic()
    site.check_stored()
    site.daemon.kill()
    for user in site.users.values():
        user.model.note_kill(when)
    yield dice.uniform(0, 0.3)
    wait_for(lambda: not any(map(resources.is_alive, children)), "the daemon's orphans to end")
    site.daemon.start()
    return True


@dataclass(frozen=True)
class Fault:
    cause: Callable[[Site, User, random.Random], Course]
    weight: float  # besides the one in each round
    holds: str  # two faults that hold the same thing never overlap; it may name {display} fields
    suits: Callable[[User], bool] = lambda _: True
    fatal: bool = False

    @property
    def name(self) -> str:
        return self.cause.__name__.replace("_", " ")


FAULTS = (
    Fault(byte_corrupted, 30, "line {display.port}"),
    Fault(byte_dropped, 25, "line {display.port}"),
    Fault(line_noise, 10, "noise {display.port}", lambda user: user.display.serial),
    Fault(power_cut, 18, "power {display.name}"),
    Fault(port_unplugged, 14, "plug {display.port}"),
    Fault(bus_hung, 1, "bus {display.port}", lambda user: not user.display.serial),
    Fault(broker_killed, 1, "broker"),
    Fault(broker_rolled_back, 1, "broker"),
    Fault(twin_daemon, 0.2, "twin"),
    Fault(broker_stalled, 1.5, "broker"),
    Fault(daemon_reloaded, 3, "daemon"),
    Fault(daemon_restarted, 1, "daemon", fatal=True),
    Fault(daemon_killed, 1, "daemon", fatal=True),
)
