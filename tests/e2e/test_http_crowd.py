"""Long answers, and clients that are slow to take them."""

import contextlib
import http.client
import json

import pytest

from bench import usage
from bench.crowd import ask
from harness import wait_equal, wait_for
from http_lab import metrics

DISPLAYS, UNFINISHED, CROWD = 60, 160, 64
NAMES = [f"d{number}" for number in range(DISPLAYS)]
LISTINGS = "/metrics", "/api/v1/displays"


def fleet(names):
    return "".join(f"[display {name}]\nprotocol = superlcd\nport = /nonexistent/{name}\n"
                   for name in names)


@pytest.fixture
def daemon(lab):
    return lab.daemon(fleet(NAMES))


@pytest.fixture
def peers():
    with contextlib.ExitStack() as stack:
        yield stack


def take(peer):
    response = http.client.HTTPResponse(peer)
    response.begin()
    return response, response.read()


def test_a_long_list_holds_each_state(daemon):
    assert daemon.http.get("/api/v1/displays").json == {"displays": list(map(daemon.state, NAMES))}


@pytest.mark.parametrize("path", LISTINGS)
def test_head_has_the_length_and_spoils_no_answer(daemon, path):
    with contextlib.closing(daemon.http.connect()) as connection:
        connection.request("HEAD", path)
        head = connection.getresponse()
        head.read()
        connection.request("GET", path)
        assert len(connection.getresponse().read()) == int(head.headers["Content-Length"])


def test_a_reload_amid_an_answer_repeats_no_display_and_skips_none_that_stays(daemon):
    with ask(daemon, "/api/v1/displays") as peer:
        daemon.reload(fleet(["new", *reversed(NAMES[:-1])]))
        daemon.wait_log("reloaded the config")
        states = json.loads(take(peer)[1])["displays"]
    assert [state["name"] for state in states] == NAMES[:-1]


@pytest.mark.parametrize("path", LISTINGS)
def test_those_that_do_not_read_hold_little_and_make_room(daemon, peers, path):
    for _ in range(UNFINISHED + 40):
        peers.enter_context(ask(daemon, path))
    assert usage.unsent_bytes(daemon.port) < UNFINISHED * 32 * 1024
    wait_for(lambda: daemon.http.get(path).status == 200, "a place for one that reads")
    wait_equal(lambda: metrics(daemon).get("http_connections"), UNFINISHED)


@pytest.mark.parametrize("path", ["/api/v1/openapi.json", "/", *LISTINGS])
def test_only_in_a_crowd_does_a_large_answer_end_its_connection(daemon, peers, path):
    assert not take(peers.enter_context(ask(daemon, path)))[0].will_close
    for _ in range(CROWD):
        peers.enter_context(ask(daemon, "/healthz"))
    assert take(peers.enter_context(ask(daemon, path)))[0].will_close


def test_large_states_that_displace_each_other_in_the_cache_stay_whole(daemon):
    texts = {"d0": "\U00020BB7" * 1024, "d1": "\U00020B9F" * 1024}
    for name, text in texts.items():
        for number in range(5):
            daemon.command(name, screen=f"s{number}", text=text, line1=text)
    with ask(daemon, "/api/v1/displays/d0") as slow:
        for name in "d1", "d0", "d0", "d1":
            assert daemon.state(name)["screens"][-1]["text"] == texts[name]
        assert json.loads(take(slow)[1]) == daemon.state("d0")
