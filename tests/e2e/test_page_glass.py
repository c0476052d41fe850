"""The web page's picture of each kind of glass."""

import re
from collections import Counter

import pytest

from harness import wait_equal, wait_for
from page_lab import (BOILER, HD44780, LCD, MATRIX, OLED, PROBE, SIGN, cropped, lit_counts, picture,
                      rows_of, visit, wait_glass)


def test_accents_and_smooth_bars_are_dots(page, lab):
    daemon = visit(page, lab, HD44780)
    daemon.command("lcd", line1="é", line2={"bar": 10})
    wait_equal(lambda: [row[:12] for row in picture(page, "lcd", 2, 16 * 6 - 1, 8)],
               ["#####.###..."] * 8)
    assert "#" in picture(page, "lcd", 1, 16 * 6 - 1, 8)[0] and page.texts(".lit text") == []


def test_characters_are_dots_and_graphs_are_named(page, lab):
    daemon = visit(page, lab, LCD)
    daemon.command("lcd", text="L T\n→")
    wait_glass(page, "lcd", "L T\n→")
    assert [row[:17] for row in picture(page, "lcd", 1, 20 * 6 - 1, 8)] == [
        "#...........#####",
        *["#.............#.."] * 5,
        "#####.........#..",
        "................."]
    assert [row[:5] for row in picture(page, "lcd", 2, 20 * 6 - 1, 8)][1:6] == [
        "..#..", "...#.", "#####", "...#.", "..#.."]

    daemon.command("lcd", line2={"graphs": [{"channel": 2}, {"channel": 8, "suffix": "none"}]})
    page.wait_texts(".lit text", "graph 2 voltage", "graph 8 none")


def test_matrices_and_bars_show_their_patterns(page, lab):
    daemon = visit(page, lab, SIGN.replace("7seg 4", "matrix 6").replace("14seg 4", "bar 2"))
    daemon.command("sign", line1={"segments": [1, 2, 4, 127, 0, 64]}, line2={"bar": 62.5})
    wait_equal(lambda: picture(page, "sign", 2, 16, 1), ["##########......"])
    assert picture(page, "sign", 1, 6, 8)[:7] == [
        "#..#..", ".#.#..", "..##..", "...#..", "...#..", "...#..", "...#.#"]


def test_each_of_seven_segments_is_in_its_place(page, lab):
    daemon = visit(page, lab, SIGN.replace("7seg 4", "7seg 1"))
    places = {64: (0.45, 0.05), 32: (0.77, 0.28), 16: (0.72, 0.72), 8: (0.36, 0.94),
              4: (0.1, 0.72), 2: (0.15, 0.28), 1: (0.4, 0.5), 128: (0.92, 0.94)}
    for bit in places:
        daemon.command("sign", line1={"segments": [bit]})
        wait_equal(lambda: page.run(PROBE, "sign", 1, list(places.values())),
                   [other == bit for other in places])


def test_segment_text_lamps_and_blinking(page, lab):
    daemon = visit(page, lab, BOILER)
    daemon.command("boiler", line1="Ex", line2="-1.5", line3="Ex", line4={"bar": 50},
                   leds={"3": True}, symbols={"lock": True})
    wait_equal(lambda: lit_counts(page, "boiler"), [5 + 4, 1 + 2 + 1 + 5, 7 + 4, 10])
    page.wait_texts(".lamp.on", "lock", "3")
    assert page.style(".lit", "animation-name") == "none"
    daemon.command("boiler", blink=True)
    wait_equal(lambda: page.style(".lit", "animation-name"), "blink")


def test_segments_draw_all_of_ascii(page, lab):
    daemon = visit(page, lab, SIGN.replace("14seg 4", "16seg 8").replace("7seg 4", "14seg 8"))
    letters = "".join(chr(code) for code in range(0x21, 0x7F) if chr(code) not in ".,")
    for text in [".", ",", *re.findall(".{1,8}", letters)]:
        daemon.command("sign", line1=text, line2=text)
        wait_glass(page, "sign", "\n".join(map(str.strip, daemon.state("sign")["shown"])))
        for line in 1, 2:
            path = page.attribute(f".lit > :nth-child({line}) > path", "d")
            lit_by_cell = Counter(re.findall(r"M([\d.]+)", path))
            assert len(lit_by_cell) == len(text) and max(lit_by_cell.values()) < 14, text


def test_fourteen_segments_are_those_that_the_device_was_sent(page, lab):
    daemon = visit(page, lab, "[display b]\nprotocol = ht16k33\nport = emulator\nboard = 14seg")

    def path():
        return page.attribute(".lit path", "d")

    daemon.command("b", text="S<[°")
    wait_glass(page, "b", "S<[°")
    as_letters = path()
    daemon.command("b", line1={"segments": [0x018D, 0x0808, 0x0031, 0x00E3]})
    wait_glass(page, "b", "####")
    assert path() == as_letters


@pytest.mark.parametrize("board", ["protocol = tm1637\ncolon = true\nclk = 23\ndio = 24",
                                   "protocol = ht16k33"], ids=["tm1637", "ht16k33"])
def test_a_clock_has_its_colon_between_the_digits(page, lab, board):
    daemon = visit(page, lab, f"[display clock]\nport = emulator\n{board}")
    daemon.command("clock", text="1111")
    wait_equal(lambda: lit_counts(page, "clock"), [8])
    digits = picture(page, "clock", 1, 80, 20)
    daemon.command("clock", text="11:11")
    wait_equal(lambda: lit_counts(page, "clock"), [8 + 2])
    added = [(x, y) for y, row in enumerate(picture(page, "clock", 1, 80, 20))
             for x, mark in enumerate(row) if mark != digits[y][x]]
    assert all(36 < x < 44 for x, _ in added)
    assert {y // 5 for _, y in added} == {1, 2}


def test_a_board_of_eight_digits(page, lab):
    daemon = visit(page, lab, MATRIX.replace("matrix 8", "7seg 8"))
    daemon.command("matrix", text="8888.8888")
    wait_equal(lambda: lit_counts(page, "matrix"), [8 * 7 + 1])


def test_a_matrix_has_all_eight_rows(page, lab):
    daemon = visit(page, lab, MATRIX)
    daemon.command("matrix", line1={"segments": [1 << x for x in range(8)]})
    wait_equal(lambda: picture(page, "matrix", 1, 8, 8),
               ["." * y + "#" + "." * (7 - y) for y in range(8)])


def test_large_digits_and_other_scripts_are_the_daemons_dots(page, lab):
    daemon = visit(page, lab, HD44780)

    def cells(line, count):
        return [row[:count * 6 - 1] for row in picture(page, "lcd", line, 16 * 6 - 1, 8)]

    daemon.command("lcd", line1={"text": "0", "size": 2})
    wait_glass(page, "lcd", "0")
    closed, hollow = "#####.#####.#####", "#####.......#####"
    assert cells(1, 3) + cells(2, 3) == [closed] * 2 + [hollow] * 12 + [closed] * 2

    daemon.command("lcd", line1="ПАР", line2="ΓΗ")
    wait_glass(page, "lcd", "ПАР\nΓΗ")
    assert cells(1, 1) == ["#####", *["#...#"] * 6, "....."]
    assert cells(2, 1) == ["#####", *["#...."] * 6, "....."]
    assert page.texts(".lit text") == []


@pytest.mark.parametrize("protocol, width, height, rotation", [
    ("ssd1306", 128, 64, 0), ("ssd1306", 128, 32, 90), ("ssd1306", 72, 40, 180),
    ("ssd1306", 64, 48, 270), ("ssd1306", 64, 32, 0), ("sh1106", 128, 64, 90)])
def test_an_oled_shows_the_dots_of_its_emulator(page, lab, protocol, width, height, rotation):
    daemon = visit(page, lab, OLED.replace("ssd1306", protocol) +
                   f"width = {width}\nheight = {height}\nrotation = {rotation}")
    daemon.command("oled", line1="Жg🔔", line2={"bar": 70})
    dots = daemon.http.get("/api/v1/displays/oled/emulator").json["dots"]
    if rotation % 180:
        width, height = height, width
    assert cropped(rows_of(dots))
    wait_equal(lambda: picture(page, "oled", 1, width, height), rows_of(dots))
    box = page.find(".lit").rect
    assert box["width"] / box["height"] == pytest.approx(width / height, rel=0.02)

    daemon.forgive_losses()
    daemon.poke("oled", power=False)
    wait_equal(lambda: lit_counts(page, "oled"), [0])


def test_a_step_of_a_scroll_redraws_only_its_glass(page, lab):
    daemon = visit(page, lab, OLED + HD44780)
    daemon.command("oled", line1="A line that is far too long for it " * 3, overflow="scroll")
    page.run("""window.steps = 0; window.others = 0;
        new MutationObserver((records) => records.forEach(({ target }) => {
            if (target.matches?.("[data-name=oled] .lit path")) steps++;
            else if (!target.closest?.("[data-name=oled] .device")) others++;
        })).observe(document.getElementById("wall"),
                    { subtree: true, attributeFilter: ["d", "aria-expanded"], childList: true })""")
    wait_for(lambda: page.run("return steps") >= 40, "40 steps")
    assert page.run("return others < steps / 2")


def test_a_glyph_of_the_rom_that_the_daemon_cannot_draw_is_set_in_type(page, lab):
    visit(page, lab, HD44780).command("lcd", text="ｱ")
    page.wait_texts(".lit text", "ｱ")
