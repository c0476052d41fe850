"""Rows as a Markdown table, and as a list in a man page."""

import re

from .rows import Row


def markdown(heading: str, rows: list[Row]) -> list[str]:
    table = [(heading, "Values", "Default", "Meaning"), ("---",) * 4, *rows]
    if not any(row.values for row in rows):
        table = [(names, default, meaning) for names, _, default, meaning in table]
    cells = [[f" {cell} ".replace("|", r"\|") if cell else " " for cell in row] for row in table]
    return ["|" + "|".join(row) + "|" for row in cells]


def roff(text: str) -> str:
    """Code is bold, and a link is only its text."""
    text = re.sub(r"\[([^\]]+)\]\([^)]+\)", r"\1", text).replace("\\", r"\e")
    text = re.sub(r"`[^`]+`|--[\w-]+| -\d", lambda typed: typed[0].replace("-", r"\-"), text)
    text = re.sub(r"`([^`]+)`", r"\\fB\1\\fP", text)
    text = re.sub(r"[^\x00-\x7F]", lambda letter: rf"\[u{ord(letter[0]):04X}]", text)
    return r"\&" + text if text.startswith((".", "'")) else text


def man_entry(row: Row) -> list[str]:
    default = row.default[:1].lower() + row.default[1:]
    lines = [row.names, *re.split(r"(?<=\.) (?=[A-Z`])", row.meaning),
             row.values and f"Values: {row.values}.",
             "Required." if default == "required" else default and f"Default: {default}."]
    return [".TP", *(roff(line) for line in lines if line)]


def man(rows: list[Row]) -> list[str]:
    return [line for row in rows for line in man_entry(row)]
