"""The first update after a start: each display gets one the moment that it is said to be online."""

import statistics
import time
from typing import Callable

from . import usage
from .contenders import Displayd
from .frames import Glass
from .models import MATRIXORBITAL
from .publisher import Publisher
from .report import Targets, ms, print_table

DISPLAYS, TOPICS = 256, 8
ROUNDS = 3
LIMIT = 0.1
QUIET = 1  # seconds in which the processors are left to what is measured
FEEDS = "".join(f"[screen s{number}]\ndisplay = d{number}\ntopic = shared/{number % TOPICS}\n"
                "text = {}\n" for number in range(DISPLAYS))

Route = Callable[[str], str]  # from a display's name to the topic that updates it


def own_topic(name: str) -> str:
    return f"displayd/{name}/set/text"


def shared_topic(name: str) -> str:
    return f"shared/{int(name[1:]) % TOPICS}"


def greet_each(displayd: Displayd, route: Route, text: str) -> dict[str, float]:
    """Starts the daemon. Returns when each display was heard to be online."""
    listener, online, served = Publisher(displayd.broker), {}, set()
    listener.subscribe("displayd/+/availability")
    displayd.daemon.start(wait=False)
    while len(online) < DISPLAYS:
        heard, topic, payload = listener.receive_with_topic()
        name = topic.split("/")[1]
        if payload == b"online" and name in displayd.models and name not in online:
            online[name] = heard
            if route(name) not in served:
                served.add(route(name))
                displayd.publisher.publish(route(name), text)
    listener.close()
    return online


def first_delays(displayd: Displayd, route: Route, text: str) -> tuple[list[float], float]:
    """With the daemon's processor time. A shared topic may reach a display that is not online."""
    displayd.daemon.stop()
    glasses = {name: Glass(device) for name, device in displayd.emulators.devices.items()}
    start = time.monotonic()
    online = greet_each(displayd, route, text)
    time.sleep(QUIET)
    cpu = usage.cpu_seconds(displayd.process.pid)
    for glass in glasses.values():
        glass.fetch()
    frame = [text, *[""] * (len(MATRIXORBITAL.widths) - 1)]
    return [max(0, start + glass.wait(frame, start) - online[name])
            for name, glass in glasses.items()], cpu


def measure(targets: Targets) -> None:
    rows = []
    for title, sections, route in ((f"{DISPLAYS} displays", "", own_topic),
                                   (f"{DISPLAYS} screens on {TOPICS} topics", FEEDS, shared_topic)):
        with Displayd([MATRIXORBITAL] * DISPLAYS, sections) as displayd:
            rounds = [first_delays(displayd, route, str(number)) for number in range(ROUNDS)]
        longest = [max(delays) for delays, _ in rounds]
        rows.append([title, ms(statistics.median(sum((delays for delays, _ in rounds), []))),
                     ", ".join(map(ms, longest)), ms(statistics.median(cpu for _, cpu in rounds))])
        targets.at_most(f"The first update, {title}", statistics.median(longest), LIMIT)
    print_table(f"The first update, from `online` to the glass, in {ROUNDS} starts",
                ["", "Median", "The longest of each start", "Processor time of a start"], rows)
