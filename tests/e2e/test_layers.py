"""The rules of docs/architecture.md that a compiler does not enforce."""

import graphlib
import re

from harness import ROOT

FRONT_ENDS = ["daemon/mqtt", "daemon/http", "daemon/probe"]
LAYERS = ["protocols", "daemon/base", "daemon/config", "daemon/link", "daemon/port",
          "daemon/content",
          "daemon/display", "daemon/api", "daemon/store", *FRONT_ENDS, "daemon"]
PROTOCOLS = re.findall(r"^ +X\((\w+)\)", (ROOT / "protocols/registry.c").read_text(), re.MULTILINE)

SOURCES = {str(path.relative_to(ROOT)): path.read_text()
           for folder in ("protocols", "daemon") for path in (ROOT / folder).rglob("*.[ch]")}
INCLUDES = {name: re.findall(r'^#include "(.*)"', text, re.MULTILINE)
            for name, text in SOURCES.items()}


def layer(name):
    return next(folder for folder in LAYERS if name.startswith(folder + "/"))


def may_include(user, used):
    if user in FRONT_ENDS and used in FRONT_ENDS:
        return user == used
    return LAYERS.index(used) <= LAYERS.index(user)


def test_includes_point_up_and_form_no_circle():
    assert [(name, header) for name, headers in INCLUDES.items() for header in headers
            if not may_include(layer(name), layer(header))] == []
    assert len(list(graphlib.TopologicalSorter(INCLUDES).static_order())) == len(SOURCES)


def test_the_daemon_names_no_protocol():
    named = re.compile("|".join(PROTOCOLS), re.IGNORECASE)
    assert [name for name, text in SOURCES.items()
            if name.startswith("daemon/") and named.search(text)] == []


def test_an_emulator_shares_no_framing_with_its_adapter():
    emulators = [name for name in SOURCES if re.match(r"protocols/\w+/emulator", name)]
    assert emulators
    assert [(name, header) for name in emulators for header in INCLUDES[name]
            if header.endswith(("/adapter.h", "/frames.h"))] == []


def test_every_protocol_has_a_page_and_an_example():
    assert {page.stem for page in (ROOT / "docs/devices").glob("*.md")} == set(PROTOCOLS)
    assert {path.stem for path in (ROOT / "config/examples").glob("*.conf")} >= set(PROTOCOLS)
