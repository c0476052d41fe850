"""A table of params as rows for a reader. Their text is Markdown."""

import itertools
from typing import Any, NamedTuple

Param = dict[str, Any]


class Row(NamedTuple):
    names: str
    values: str
    default: str
    meaning: str


def code_list(words: list[Any]) -> str:
    return ", ".join(f"`{word}`" for word in words)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def values(param: Param) -> str:
    if param["type"] in ("integer", "number"):
        return f"{param['min']} to {param['max']}"
    if param["type"] == "file" and param["min"] and param["max"]:
        return f"{param['min']} to {param['max']} bytes"
    return code_list(param["choices"])


def default(param: Param) -> str:
    if param["required"]:
        return "Required"
    if param["implied"]:
        return capitalised(param["implied"])
    if param["fallback"]:
        return f"`{param['fallback']}`"
    # A value without a fallback is zero.
    if param["type"] == "boolean":
        return "`false`"
    return code_list(param["choices"][:1])


def meaning(param: Param) -> str:
    if not param["help"]:
        raise ValueError(f"the param {param['name']} has no help")
    return capitalised(param["help"]) + "."


def rows(params: list[Param]) -> list[Row]:
    """Neighbours that differ only in their names share a row."""
    def describe(param: Param) -> tuple[str, str, str]:
        return values(param), default(param), meaning(param)

    found = []
    for description, group in itertools.groupby(params, describe):
        names = [param["name"] for param in group]
        is_series = len(names) > 2 and all(name[-1].isdigit() for name in names)
        label = f"`{names[0]}` to `{names[-1]}`" if is_series else code_list(names)
        found.append(Row(label, *description))
    return found


def wiring_rows(protocol: dict[str, Any]) -> list[Row]:
    """What a protocol allows for the keys `baud` and `address`, where it leaves a choice."""
    bauds, low, high = protocol["bauds"], protocol["address_min"], protocol["address_max"]
    found = []
    if len(bauds) > 1:
        found.append(Row("`baud`", ", ".join(map(str, sorted(bauds))), f"`{bauds[0]}`", ""))
    if protocol["clock_usual"]:
        found.append(Row("`baud`", f"{protocol['clock_min']} to {protocol['clock_max']}",
                         f"`{protocol['clock_usual']}`", "The clock, in hertz."))
    if low < high and protocol["i2c"]:
        found.append(Row("`address`", f"`0x{low:02X}` to `0x{high:02X}`",
                         f"`0x{protocol['address_default']:02X}`", "On I2C."))
    elif low < high:
        found.append(Row("`address`", f"{low} to {high}", "None", "On RS-485 only."))
    return found
