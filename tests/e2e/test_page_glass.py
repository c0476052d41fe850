"""The web page's picture of each kind of glass."""

from harness import wait_equal
from page_lab import BOILER, LCD, PROBE, SIGN, lit_counts, picture, visit, wait_glass


def test_accents_and_smooth_bars_are_dots(page, lab):
    daemon = visit(page, lab, "[display lcd]\nprotocol = hd44780\nport = emulator\ncolumns = 16")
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
    assert page.texts(".lit text") == ["→"]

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


def test_the_segment_font_has_all_of_ascii(page, lab):
    visit(page, lab, SIGN)
    faults = page.run("""return import("./segment_faces.js").then(({ segmentFace }) =>
        ["14seg", "16seg"].flatMap((kind) => {
            const face = segmentFace({ kind, points: true });
            return [...arguments[0]].filter((glyph) => {
                const lit = face.light([glyph, 0, false]);
                return lit.length === 0 || lit.length === face.shapes.length;
            });
        }))""", "".join(map(chr, range(0x21, 0x7F))) + "°")
    assert faults == []
