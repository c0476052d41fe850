"""Which file has which generated part, and what belongs between its markers."""

import json
import re
import subprocess
import textwrap
from pathlib import Path
from typing import Any

from .formats import man, markdown
from .rows import Row, rows, wiring_rows

Tables = dict[str, Any]
Parts = dict[str, list[str]]

COMMENTS = {".md": "<!-- {} -->", ".5": '.\\" {}', ".conf": "# {}"}


def read_tables(build: Path) -> Tables:
    return json.loads(subprocess.check_output([build / "tests/displayd-tables"]))


def section_rows(tables: Tables, kind: str) -> list[Row]:
    """The choices of `protocol` are the registry's."""
    return rows([{**param, "choices": list(tables["protocols"]), "required": True}
                 if param["name"] == "protocol" else param for param in tables["sections"][kind]])


def device_part(name: str, protocol: dict[str, Any], table: str, first: list[Row]) -> list[str]:
    """A table that siblings share is on the page of the first."""
    owner = protocol[f"{table}_of"]
    listed = first + (rows(protocol[table]) if owner == name else [])
    lines = markdown(table[:-1].capitalize(), listed) if listed else []
    if owner != name and protocol[table]:
        link = f"the {table} of [`{owner}`]({owner}.md)."
        lines += ["", f"It also has {link}"] if lines else [f"It has {link}"]
    return lines


def key_index(tables: Tables) -> list[str]:
    return [line for kind, params in tables["sections"].items()
            for line in textwrap.wrap(" ".join(param["name"] for param in params), 80,
                                      initial_indent=f"#   [{kind}]".ljust(14),
                                      subsequent_indent="#".ljust(14))]


def parts_by_file(tables: Tables) -> dict[str, Parts]:
    sections = {f"[{kind}]": section_rows(tables, kind) for kind in tables["sections"]}
    files = {
        "docs/configuration.md": {name: markdown("Key", each) for name, each in sections.items()},
        "docs/man/displayd.conf.5": {name: man(each) for name, each in sections.items()},
        "config/displayd.conf": {"keys": key_index(tables)},
    }
    for name, protocol in tables["protocols"].items():
        files[f"docs/devices/{name}.md"] = {
            "options": device_part(name, protocol, "options", wiring_rows(protocol)),
            "quirks": device_part(name, protocol, "quirks", []),
        }
    return files


def regenerated(path: Path, parts: Parts) -> str:
    """The file's text with fresh parts. Only an empty part can do without markers."""
    comment = COMMENTS[path.suffix]
    text = path.read_text(encoding="utf-8")
    end = comment.format("end generated")
    for name, lines in parts.items():
        begin = comment.format(f"generated: {name}")
        fresh = "\n".join([begin, *lines, end])
        pattern = rf"{re.escape(begin)}\n(?:(?!.*generated: ).*\n)*?{re.escape(end)}"
        text, count = re.subn(pattern, lambda _: fresh, text)
        if lines and not count:
            raise ValueError(f"{path} needs these lines where its {name} belong:\n{begin}\n{end}")
    return text


def stale_files(root: Path, tables: Tables) -> dict[str, str]:
    """The text that each should have."""
    fresh = {name: regenerated(root / name, parts) for name, parts in parts_by_file(tables).items()}
    return {name: text for name, text in fresh.items()
            if text != (root / name).read_text(encoding="utf-8")}
