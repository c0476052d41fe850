"""Reads an emulated pixel display, with Pillow's own rendering of the default font."""

import functools
import itertools
import string
from typing import Any, Mapping

from PIL import Image, ImageDraw, ImageFont

TERMINUS = "/usr/share/fonts/opentype/terminus/terminus-normal.otb"
WIDTH, HEIGHT = 6, 12
MAX_LINES = 8
UNREADABLE = "\ufffd"


def picture(look: Mapping[str, Any]) -> Image.Image:
    dots = look["dots"]
    return Image.frombytes("1", (dots["width"], dots["height"]), bytes.fromhex(dots["hex"]))


@functools.cache
def _letters() -> dict[bytes, str]:
    font, letters = ImageFont.truetype(TERMINUS, HEIGHT), {}
    for letter in string.ascii_letters + string.digits + " .:-/":
        cell = Image.new("1", (WIDTH, HEIGHT))
        ImageDraw.Draw(cell).text((0, 0), letter, fill=1, font=font)
        letters[cell.tobytes()] = letter
    return letters


def _read_grid(image: Image.Image, left: int, tops: range) -> list[str] | None:
    """None unless every lit dot belongs to a letter."""
    rest, lines = image.copy(), []
    for top in tops:
        line = ""
        for x in range(left, image.width, WIDTH):
            box = (x, top, x + WIDTH, top + HEIGHT)
            if not (letter := _letters().get(image.crop(box).tobytes())):
                return None
            line += letter
            rest.paste(0, box)
        lines.append(line.rstrip())
    return None if rest.getbbox() else lines


def read_lines(look: Mapping[str, Any]) -> list[str]:
    """Text of size 1 that starts at the left, wherever the margins and the shift have put it."""
    image = picture(look)
    count = min(image.height // HEIGHT, MAX_LINES)
    for left, top, pitch in itertools.product(range(3), range(HEIGHT),
                                              range(HEIGHT, image.height // count + 1)):
        if lines := _read_grid(image, left, range(top, top + count * pitch, pitch)):
            return lines
    return [UNREADABLE] * count
