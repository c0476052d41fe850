"""The manuals and the sample config against the tables that the daemon itself reads."""

import copy
import re

import pytest

from harness import BUILD, ROOT
from reference.parts import read_tables, regenerated, stale_files

TABLES = read_tables(BUILD)
SAMPLE = (ROOT / "config/displayd.conf").read_text()


def names(params):
    return {param["name"] for param in params}


def part_after(heading, text, next_heading):
    return re.split(next_heading, re.split(heading + ".*\n", text)[1])[0]


def quoted(text):
    """With all of a series such as `line1` to `line8`."""
    series = re.findall(r"`(\w+)(\d)` to `\1(\d)`", text)
    return set(re.findall(r"`([\w.]+)`", text)) | {
        f"{stem}{number}" for stem, low, high in series for number in range(int(low), int(high))}


def first_column(text):
    return quoted(" ".join(re.findall(r"(?m)^\| (`.*?) \|", text)))


def test_the_generated_parts_are_fresh():
    stale = list(stale_files(ROOT, TABLES))
    assert not stale, f"run ./dev docs to rewrite {', '.join(stale)}"


def test_a_new_key_or_quirk_reaches_every_file_that_lists_it():
    tables = copy.deepcopy(TABLES)
    added = {**tables["sections"]["daemon"][0], "name": "novelty"}
    tables["sections"]["mqtt"].append(added)
    tables["protocols"]["bifc"]["quirks"].append(added)
    assert {name for name, text in stale_files(ROOT, tables).items() if "novelty" in text} == {
        "config/displayd.conf", "docs/configuration.md", "docs/man/displayd.conf.5",
        "docs/devices/bifc.md"}


@pytest.mark.parametrize("text", [
    "No markers\n",
    "<!-- generated: options -->\nProse\n<!-- generated: quirks -->\n<!-- end generated -->\n"])
def test_a_page_that_lacks_a_marker_is_told_which(tmp_path, text):
    page = tmp_path / "page.md"
    page.write_text(text)
    with pytest.raises(ValueError, match="<!-- generated: options -->\n<!-- end generated -->"):
        regenerated(page, {"options": ["a row"]})


@pytest.mark.parametrize("kind", TABLES["sections"])
def test_the_manuals_name_exactly_the_keys_there_are(kind):
    keys = names(TABLES["sections"][kind])
    manual = (ROOT / "docs/configuration.md").read_text()
    assert first_column(part_after(rf"## `\[{kind}", manual, "\n## ")) == keys

    manual = (ROOT / "docs/man/displayd.conf.5").read_text()
    tags = re.findall(r"\.TP\n(.*)", part_after(rf"\.SS \[{kind}", manual, r"\.S[SH]"))
    assert quoted(re.sub(r"\\f[BP]", "`", " ".join(tags))) == keys


@pytest.mark.parametrize("kind", TABLES["sections"])
def test_the_sample_config_names_exactly_the_keys_there_are(kind):
    named = set(re.search(rf"#   \[{kind}\]([\w\s#.]*?)\n#(   \[| end)", SAMPLE)[1].split()) - {"#"}
    for example in re.findall(rf"(?m)^;\[{kind}\b.*\n((?:;\w.*\n)+)", SAMPLE):
        given = dict(re.findall(r";(\w+) = (\S+)", example))
        options = TABLES["protocols"][given["protocol"]]["options"] if kind == "display" else []
        named |= set(given) - names(options)
    assert named == names(TABLES["sections"][kind])


def natives_on_page(protocol):
    """A page without a table names its sibling, and the commands in which the two differ."""
    page = (ROOT / f"docs/devices/{protocol}.md").read_text()
    text = part_after("## Native commands", page, "\n## ")
    sibling = re.match(r"\s*Those of the \[?(\w+)", text)
    if sibling:
        return natives_on_page(sibling[1].lower()) ^ set(re.findall(r"`(\w+)`", text))
    return first_column(text)


@pytest.mark.parametrize("protocol", TABLES["protocols"])
def test_a_device_page_names_exactly_the_native_commands_there_are(protocol):
    assert natives_on_page(protocol) == set(TABLES["protocols"][protocol]["natives"])
