"""What the tests of the web page share."""

import os
import subprocess

from harness import TIMEOUT, wait_equal

LCD = """
    [display lcd]
    protocol = superlcd
    port = emulator
    keys = pin0:low
    sensors = temperature:0.1 pin1:0.1
"""
SIGN = """
    [display sign]
    protocol = mca2x16
    port = emulator
    baud = 57600
    line1 = 7seg 4
    line2 = 14seg 4
"""
BOILER = """
    [display boiler]
    protocol = ks480
    port = emulator
    glass = demo
"""
HD44780 = "[display lcd]\nprotocol = hd44780\nport = emulator\ncolumns = 16\n"
MATRIX = "[display matrix]\nprotocol = max7219\nport = emulator\nline1 = matrix 8\n"
OLED = "[display oled]\nprotocol = ssd1306\nport = emulator\nshift = 0\n"
MARKUP = "<img src=x onerror=alert(1)>"

# Whether each of some points is lit. A point is a fraction of the width and height of all the
# segments of a line, so these checks go by what is drawn where, and by none of the page's tables.
PROBE = """
    const [name, line, points] = arguments;
    const path = (layer) => document.querySelector(
        `[data-name=${name}] .${layer} > :nth-child(${line}) > path`);
    if (!path("lit")) return null;
    const box = path("unlit").getBBox();
    return points.map(([x, y]) => path("lit").isPointInFill(
        new DOMPoint(box.x + x * box.width, box.y + y * box.height)));
"""


def visit(page, lab, config, **options):
    daemon = lab.daemon(config, **options)
    page.driver.get(daemon.http.url("/"))
    total = config.count("[display")
    page.wait_texts("#summary", f"{total} of {total} online")
    return daemon


def wait_glass(page, name, text):
    wait_equal(lambda: page.attribute(f"[data-name={name}] .device", "aria-label"), text)


def picture(page, name, line, columns, rows):
    """The line as text, sampled at the middles of a grid."""
    points = [((x + 0.5) / columns, (y + 0.5) / rows) for y in range(rows) for x in range(columns)]
    marks = "".join("#" if lit else "." for lit in page.run(PROBE, name, line, points) or [])
    return [marks[y * columns:(y + 1) * columns] for y in range(rows)]


def rows_of(dots):
    """The daemon's `dots` as such a picture."""
    bits = "".join("#" if int(digit, 16) & 8 >> bit else "."
                   for digit in dots["hex"] for bit in range(4))
    stride = len(bits) // dots["height"]
    return [bits[y * stride:][:dots["width"]] for y in range(dots["height"])]


def cropped(rows):
    """Without the dark margins."""
    for _ in range(2):
        lit = [y for y, row in enumerate(rows) if "#" in row]
        rows = ["".join(column) for column in zip(*rows[lit[0]:lit[-1] + 1])] if lit else []
    return rows


def lit_counts(page, name):
    """How many segments or dots are lit on each line."""
    return page.run(f"""return [...document.querySelectorAll("[data-name={name}] .lit > g")]
        .map((line) => line.querySelector("path")?.getAttribute("d").match(/z/g)?.length ?? 0)""")


def type_text(page, *keys):
    box = page.find("textarea")
    box.clear()
    box.send_keys(*keys)


def run_line(page, program, **env):
    line, = page.texts(f"code[data-program={program}]")
    subprocess.run(["sh", "-c", line], env={**os.environ, "no_proxy": "*", **env}, check=True,
                   capture_output=True, timeout=TIMEOUT)
