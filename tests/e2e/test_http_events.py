"""The event stream."""

from harness import wait_equal, wait_for
from http_lab import LCD, QUIET, UNPLUGGED, metrics, refusal, start

FRAMES = "/api/v1/events?frames=true"


def outline(stream):
    return [(name, data["display"]) for name, data in stream.events]


def test_it_starts_with_every_state_and_then_every_frame(lab):
    daemon = start(lab, QUIET + UNPLUGGED)
    daemon.wait_offline("away", "/nonexistent")
    daemon.command("lcd", text="Hello")
    with daemon.http.events(FRAMES) as stream:
        wait_equal(lambda: outline(stream)[:4],
                   [("state", "lcd"), ("state", "away"), ("frame", "lcd"), ("frame", "away")])
        assert stream.response.headers["Content-Type"] == "text/event-stream"
        assert stream.events[0][1] == {"display": "lcd", **daemon.state("lcd")}
    refusal(daemon.http.get("/api/v1/events?frames=perhaps"), 400, "invalid_command")


def test_it_tells_what_happens(lab):
    daemon = start(lab)
    daemon.forgive_losses()
    with daemon.http.events() as stream:
        daemon.command("lcd", text='"A"\nevent: key')
        stream.wait("state", lambda state: state["shown"] == ['"A"', "event: key"])

        daemon.poke("lcd", sensor="temperature", value=-3.5)
        reading = stream.wait("sensor", lambda reading: reading["value"] == -3.5)
        assert (reading["display"], reading["sensor"], reading["unit"]) == ("lcd", "temperature",
                                                                            "°C")
        for pressed, event_type in (True, "press"), (False, "release"):
            daemon.poke("lcd", key="pin0", pressed=pressed)
            key = stream.wait("key", lambda key: key["event_type"] == event_type)
            assert (key["display"], key["key"]) == ("lcd", "pin0")

        daemon.poke("lcd", power=False)
        assert stream.wait("availability", lambda each: not each["online"])["error"]
        daemon.poke("lcd", power=True)
        assert stream.wait("availability", lambda each: each["online"])["error"] is None
        assert stream.named("frame") == []


def test_frames_follow_scrolling(lab):
    daemon = start(lab, QUIET + "scroll_step = 0.05\n")
    with daemon.http.events(FRAMES) as stream:
        daemon.command("lcd", line1="This line is far too long for twenty columns",
                       overflow="scroll")
        wait_for(lambda: len({str(frame["lines"]) for frame in stream.named("frame")}) >= 5)


def test_a_reload_adds_changes_and_removes_displays(lab):
    daemon = start(lab, LCD + UNPLUGGED)
    with daemon.http.events(FRAMES) as stream:
        daemon.reload(LCD + "columns = 16\n" + UNPLUGGED.replace("away", "new"))
        stream.wait("state", lambda state: state["capabilities"]["lines"][0]["columns"] == 16)
        stream.wait("frame", lambda frame: frame["display"] == "new")
        assert stream.named("removed") == [{"display": "away"}]


def test_a_large_fleet_is_greeted_in_full(lab):
    names = [f"d{n}" for n in range(256)]
    daemon = lab.daemon("".join(f"[display {name}]\nprotocol = superlcd\n"
                                f"port = /nonexistent/{name}\n" for name in names))
    with daemon.http.events(FRAMES) as stream:
        wait_equal(lambda: outline(stream)[:512],
                   [(kind, name) for kind in ("state", "frame") for name in names])


def test_a_reader_that_leaves_is_forgotten_and_a_stop_ends_the_others(lab):
    daemon = start(lab, QUIET)
    with daemon.http.events() as staying:
        with daemon.http.events() as leaving:
            leaving.wait("state")
            assert metrics(daemon)["http_event_streams"] == 2
        wait_equal(lambda: metrics(daemon)["http_event_streams"], 1, timeout=20)  # no heartbeat yet
        daemon.stop()
        wait_for(lambda: staying.ended)
