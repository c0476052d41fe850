"""The rules of docs/architecture.md that a compiler does not enforce."""

import graphlib
import re
from pathlib import PurePath

from harness import ROOT

PROTOCOLS = re.findall(r"^ +X\((\w+)\)", (ROOT / "protocols/registry.c").read_text(), re.MULTILINE)
DEVICES = [f"protocols/{path.name}" for path in (ROOT / "protocols").iterdir()
           if path.is_dir() and path.name not in ("core", "common")]

# What each folder may include besides itself, and besides all that those may.
# A module can be named in place of a folder.
USES = {
    "protocols/core": [],
    "protocols/core/fonts": ["protocols/core"],
    "protocols/core/protocol": ["protocols/core/fonts"],
    "protocols/core/emulation": ["protocols/core/protocol"],
    "protocols/common": ["protocols/core/emulation"],
    **{folder: ["protocols/common"] for folder in DEVICES},
    **{f"{folder}/emulator": ["protocols/common"] for folder in DEVICES},
    "protocols/registry": ["protocols/core/emulation"],
    "daemon/base": ["protocols/registry"],
    "daemon/font": ["daemon/base"],
    "daemon/config": ["daemon/font"],
    "daemon/link": ["daemon/config"],
    "daemon/port": ["daemon/link"],
    "daemon/content/slide": ["daemon/base"],
    "daemon/content/text": ["daemon/content/slide", "daemon/font"],
    "daemon/content/layout": ["daemon/content/text"],
    "daemon/content": ["daemon/content/layout"],
    "daemon/display": ["daemon/port", "daemon/content"],
    "daemon/api": ["daemon/display"],
    "daemon/store": ["daemon/api"],
    "daemon/feed/template": ["daemon/api"],
    "daemon/feed": ["daemon/feed/template", "daemon/store"],
    "daemon/mqtt/broker": ["daemon/config"],
    "daemon/mqtt/topics": ["daemon/config"],
    "daemon/mqtt/home_assistant": ["daemon/mqtt/broker", "daemon/mqtt/topics", "daemon/api"],
    "daemon/mqtt/guard": ["daemon/mqtt/broker", "daemon/mqtt/topics", "daemon/api"],
    "daemon/mqtt": ["daemon/mqtt/home_assistant", "daemon/mqtt/guard", "daemon/feed"],
    "daemon/http/server": ["daemon/api"],
    "daemon/http/routes": ["daemon/http/server"],
    "daemon/http": ["daemon/http/routes"],
    "daemon/probe": ["daemon/port"],
    "daemon": ["daemon/mqtt", "daemon/http", "daemon/probe"],
}

# All that an emulator and its adapter may know of each other: its name, and how it is set up.
EMULATOR_SEES = {"options.h", "line_map.h"}
ADAPTER_SEES = {"emulator.h"}

SOURCES = {str(path.relative_to(ROOT)): path.read_text()
           for folder in ("protocols", "daemon") for path in (ROOT / folder).rglob("*.[ch]")}
INCLUDES = [(name, header) for name, text in SOURCES.items()
            for header in re.findall(r'^#include (?:"|<(?=daemon/|protocols/))(.*)[">]', text,
                                     re.MULTILINE)]


def module(name):
    return name[:-len(".c")]


def layer(name):
    return module(name) if module(name) in USES else str(PurePath(name).parent)


def reach(user):
    return {user}.union(*map(reach, USES[user]))


def may_include(name, header):
    user, used = layer(name), layer(header)
    if user == f"{used}/emulator":
        return PurePath(header).name in EMULATOR_SEES
    if used == f"{user}/emulator":
        return PurePath(header).name in ADAPTER_SEES
    return used in reach(user)


def test_each_folder_includes_only_what_lies_below_it():
    assert set(map(layer, SOURCES)) == set(USES)
    assert [include for include in INCLUDES if not may_include(*include)] == []


def assert_no_circle(edges):
    graph = graphlib.TopologicalSorter()
    for user, used in edges:
        if user != used:
            graph.add(user, used)
    assert list(graph.static_order())


def test_includes_form_no_circle():
    assert_no_circle(INCLUDES)


def test_the_daemons_modules_use_each_other_in_no_circle():
    types_only = {"daemon/config/config.h", "daemon/link/link.h"}  # to their own folders
    assert_no_circle((module(name), module(header)) for name, header in INCLUDES
                     if name.startswith("daemon/") and header not in types_only)


def test_no_part_of_a_display_sees_the_whole():
    assert [name for name, text in SOURCES.items() if "struct display {" in text] == [
        "daemon/display/display.c"]


def test_unit_tests_mirror_the_folders():
    unit = ROOT / "tests/unit"
    folders = {str(path.parent.relative_to(unit)) for path in unit.rglob("test_*.c")}
    assert folders - {folder.removeprefix("daemon/") for folder in USES} == {"protocols"}


def test_the_daemon_names_no_protocol():
    named = re.compile("|".join(PROTOCOLS), re.IGNORECASE)
    assert [path for path in (ROOT / "daemon").rglob("*")
            if path.is_file() and named.search(path.read_text("latin-1"))] == []


def test_protocols_use_libc_alone():
    libc = set("assert ctype errno float inttypes limits math stdarg stdbool stddef stdint stdio "
               "stdlib string strings time uchar".split())
    used = {header for name, text in SOURCES.items() if name.startswith("protocols/")
            for header in re.findall(r"^#include <(.*)\.h>", text, re.MULTILINE)}
    assert used and used - libc == set()


def test_an_emulator_shares_no_framing_with_its_adapter():
    included = [header for name, header in INCLUDES if layer(name).endswith("/emulator")]
    assert included
    assert [header for header in included if header.endswith(("/adapter.h", "/packets.h"))] == []


def test_every_protocol_has_a_page_and_an_example():
    assert {page.stem for page in (ROOT / "docs/devices").glob("*.md")} == set(PROTOCOLS)
    assert {path.stem for path in (ROOT / "config/examples").glob("*.conf")} >= set(PROTOCOLS)
