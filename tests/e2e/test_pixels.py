"""Text on the dots of an emulated OLED, held against what Pillow draws in the same font."""

import gzip
import shutil
from pathlib import Path

import pytest
from PIL import Image, ImageDraw, ImageFont

from harness import run_displayd, wait_equal, wait_for
from harness.dots import picture

FONTS = Path("/usr/share/fonts")
TERMINUS = FONTS / "opentype/terminus/terminus-normal.otb"
BOLD = FONTS / "opentype/terminus/terminus-bold.otb"
UNIFONT = FONTS / "opentype/unifont/unifont.otf"
DEJAVU = FONTS / "truetype/dejavu/DejaVuSansMono.ttf"


def oled(options="", name="oled"):
    return f"[display {name}]\nprotocol = ssd1306\nport = emulator\n{options}\n"


def start(lab, config, **options):
    daemon = lab.daemon(config, **options)
    daemon.wait_online("oled")
    return daemon


def glass(daemon):
    return picture(daemon.http.get("/api/v1/displays/oled/emulator").json)


def ink(image):
    """The rows of what is lit, wherever it stands."""
    lit = image.crop(image.getbbox())
    return ["".join("#" if lit.getpixel((x, y)) else "." for x in range(lit.width))
            for y in range(lit.height)]


def drawn(text, font, size):
    image = Image.new("1", (160, 80))
    face = ImageFont.truetype(str(font), size, layout_engine=ImageFont.Layout.BASIC)
    ImageDraw.Draw(image).text((4, 4), text, font=face, fill=1)
    return ink(image)


def assert_draws(daemon, text, font, dots, **command):
    result = daemon.command("oled", text=text, **command)
    assert (result["status"], result.get("warnings", [])) == ("done", [])
    assert ink(glass(daemon)) == drawn(text, font, dots)
    assert daemon.state("oled")["shown"][0] == text


@pytest.mark.parametrize("options, text, size, font, dots", [
    ("", "Küche 21.5°C Жук Ωμ", 1, TERMINUS, 12),
    ("rotation = 90", "Door open", 1, TERMINUS, 12),
    ("height = 32\nrotation = 180", "21.5°C", 2, BOLD, 24),
    ("", "12:34:56", "auto", BOLD, 32),
    ("font_size = 16", "Sixteen letters!", 1, TERMINUS, 16),
    (f"font = {UNIFONT}", "洗衣机已经洗好了", 1, UNIFONT, 16),
    (f"font = {UNIFONT}", "雨です", 2, UNIFONT, 32),
    (f"font = {DEJAVU}\nfont_size = 21", "Sun 21.5", 1, DEJAVU, 18),
], ids=["default", "turned", "size 2", "auto", "8x16", "Chinese", "Japanese", "outline"])
def test_the_glass_shows_the_font(lab, options, text, size, font, dots):
    assert_draws(start(lab, oled(options)), text, font, dots, size=size)


def test_the_picture_moves_and_stays_whole(lab):
    daemon = start(lab, oled("shift = 0.1"))
    daemon.command("oled", text="M" * 21)
    corners = set()

    def has_been_everywhere():
        for frame in stream.named("frame"):
            assert ink(picture(frame)) == drawn("M" * 21, TERMINUS, 12)
            corners.add(picture(frame).getbbox()[:2])
        return len(corners) == 9
    with daemon.http.events("/api/v1/events?frames=true") as stream:
        wait_for(has_been_everywhere)


def test_without_terminus_our_own_font_serves_in_the_same_lines(lab):
    daemon = start(lab, oled() + oled(name="second"), env={"XDG_DATA_DIRS": "/nowhere"})
    daemon.command("oled", text="T")
    capabilities = daemon.state("oled")["capabilities"]
    assert ink(glass(daemon)) == ["#####"] + 6 * ["..#.."]
    assert capabilities["pixels"] == {"width": 128, "height": 64, "font": "5x7", "font_size": 12,
                                      "shift": 300}
    assert [line["columns"] for line in capabilities["lines"]] == 5 * [21]
    assert "bell" in capabilities["icons"]
    assert daemon.log().count("install fonts-terminus-otb") == 1


def test_a_font_beside_the_config_is_read_once_and_again_at_a_reload(lab):
    daemon = lab.daemon(oled("font = mine.gz\nfont_size = 16"), start=False)
    font = daemon.config_path.parent / "mine.gz"
    font.write_bytes(gzip.compress(TERMINUS.read_bytes(), 1))
    daemon.start()
    daemon.wait_online("oled")
    font.write_bytes(b"")
    assert_draws(daemon, "Жук", TERMINUS, 16)
    daemon.reload()
    wait_for(lambda: "is no font that FreeType reads" in daemon.log())
    shutil.copy(BOLD, font)
    assert_draws(daemon, "Ωμέγα", TERMINUS, 16)
    daemon.reload()
    wait_for(lambda: "reloaded the config" in daemon.log())
    daemon.wait_online("oled")
    daemon.command("oled", text="Bold")
    wait_equal(lambda: ink(glass(daemon)), drawn("Bold", BOLD, 16))


def test_a_font_that_cannot_be_used_is_an_error_at_its_line(tmp_path):
    config = tmp_path / "displayd.conf"
    config.write_text(oled("font = missing.ttf"))
    result = run_displayd("--check", "-c", config)
    assert result.returncode != 0
    assert f"{config}:4: font: cannot read {tmp_path}/missing.ttf: No such file" in result.stderr


def test_only_pixels_load_freetype_and_displays_share_their_font(lab):
    daemon = lab.daemon("[display lcd]\nprotocol = superlcd\nport = emulator\n")
    maps = Path(f"/proc/{daemon.pid}/maps")
    assert "freetype" not in maps.read_text()
    daemon.reload(oled() + oled(name="second"))
    wait_for(lambda: "reloaded the config" in daemon.log())
    assert "freetype" in maps.read_text()
    assert maps.read_text().count(TERMINUS.name) == 1
