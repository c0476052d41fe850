"""The web page in a real browser, against the built daemon."""

import os
import subprocess

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from harness import TIMEOUT, wait_equal, wait_for
from harness.browser import Browser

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


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with Browser(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


@pytest.fixture
def page(browser, lab):
    """No test may cause a script error, or breach the content security policy."""
    browser.emulate()
    yield browser
    browser.run("localStorage.clear(); sessionStorage.clear()")
    browser.driver.get("about:blank")
    assert browser.complaints() == []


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


def lit_counts(page, name):
    """How many segments or dots are lit on each line."""
    return page.run(f"""return [...document.querySelectorAll("[data-name={name}] .lit > g")]
        .map((line) => line.querySelector("path")?.getAttribute("d").match(/z/g)?.length ?? 0)""")


def type_text(page, *keys):
    box = page.find("textarea")
    box.clear()
    box.send_keys(*keys)


def press(page, *keys):
    ActionChains(page.driver).send_keys(*keys).perform()


def tab_to(page, selector):
    for _ in range(40):
        press(page, Keys.TAB)
        if page.run("return document.activeElement.matches(arguments[0])", selector):
            return
    pytest.fail(f"the Tab key does not reach {selector}")


def run_line(page, program, **env):
    line, = page.texts(f"code[data-program={program}]")
    subprocess.run(["sh", "-c", line], env={**os.environ, "no_proxy": "*", **env}, check=True,
                   capture_output=True, timeout=TIMEOUT)


def test_every_display_of_the_demo_is_drawn_and_has_controls(page, lab):
    daemon = lab.daemon("", args=["--demo"])
    page.driver.get(daemon.http.url("/"))
    names = [state["name"] for state in daemon.http.get("/api/v1/displays").json["displays"]]
    page.wait_texts(".tile .name", *names)
    for name in names:
        daemon.command(name, text="")
        wait_for(lambda: not any(lit_counts(page, name)), f"{name} to be blank")
        daemon.command(name, line1="42")
        wait_for(lambda: lit_counts(page, name)[0], f"{name} to be lit")
        page.run("location.hash = arguments[0]", name)
        page.wait_texts(".panel header strong", name)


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


def test_a_symbol_can_be_made_to_blink(page, lab):
    daemon = visit(page, lab, BOILER)
    page.find("[data-name=boiler] .stage").click()
    page.click("Blink", ".settings")
    page.click("bell", ".settings")
    page.wait_texts(".chip.blinking", "bell")
    page.wait_texts(".lamp.on", "bell")
    assert page.style(".lamp.on", "animation-name") == "blink-symbol"
    assert daemon.state("boiler")["settings"]["symbols"]["bell"] == "blink"
    page.click("bell", ".settings")
    page.wait_texts(".lamp.on")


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


def test_scrolling_shows_and_a_hidden_page_gets_no_frames(page, lab):
    daemon = visit(page, lab, SIGN + "scroll_step = 0.05")

    def wait_streams(count):
        wait_for(lambda: f"_http_event_streams {count}\n" in daemon.http.get("/metrics").text)

    daemon.command("sign", line2="ABCDEFGH")
    wait_glass(page, "sign", "EFGH")
    wait_streams(1)
    page.driver.minimize_window()
    wait_streams(0)
    daemon.command("sign", line2="BACK")
    page.driver.set_window_size(1280, 900)
    wait_glass(page, "sign", "BACK")


def test_turns_priorities_colour_and_sleep(page, lab):
    backpack = "[display lcd]\nprotocol = matrixorbital\nport = emulator\nmodel = adafruit\n"
    daemon = visit(page, lab, backpack)
    for name in "abc":
        daemon.command("lcd", screen=name, text=name, dwell=600)
    for label, text in ("Next", "b"), ("Previous", "a"), ("Turn to c", "c"):
        page.click(label)
        wait_glass(page, "lcd", text)

    daemon.command("lcd", notify={"text": "Held", "duration": 0, "name": MARKUP})
    type_text(page, "FIRE")
    page.find("[name=priority]").send_keys("1")
    page.click("Notify")
    wait_glass(page, "lcd", "FIRE")
    daemon.command("lcd", dismiss=MARKUP)
    wait_for(lambda: f'"{MARKUP}" dismissed' in page.texts(".screens .hint")[0])

    page.run("arguments[0].value = '#ff8000'; arguments[0].dispatchEvent(new Event('change'))",
             page.find("[type=color]"))
    wait_for(lambda: "#ff8000" in page.style(".device", "--backlight"))

    daemon.reload(backpack + "sleep_after = 2\n")
    page.wait_texts(".tile .status", "asleep")
    page.click("Display")
    page.wait_texts(".tile .status", "online")


def test_text_screens_and_notifications(page, lab):
    daemon = visit(page, lab, LCD)
    type_text(page, "One", Keys.SHIFT, Keys.ENTER, Keys.NULL, "Two", Keys.ENTER)
    daemon.wait_shown("lcd", "One", "Two")
    page.wait_texts(".receipt b", "done")

    daemon.command("lcd", screen="alarm", line2={"bar": 50}, priority=5)
    page.wait_texts(".screens li > :not(button)", "main", "One / Two", "",
                    "alarm", "bar 50", "priority 5")
    page.wait_texts(".screens [aria-current=true] b", "alarm")
    page.click("Show")
    page.wait_texts(".receipt b", "pending")
    page.click("Remove alarm")
    wait_glass(page, "lcd", "One\nTwo")

    type_text(page, "Ding")
    page.click("Notify")
    wait_glass(page, "lcd", "Ding")
    daemon.command("lcd", dismiss=True, notify={"text": "Held", "duration": 0})
    wait_glass(page, "lcd", "Held")
    page.click("Dismiss")
    wait_glass(page, "lcd", "One\nTwo")

    Select(page.find("select[name=Line]")).select_by_visible_text("Line 2")
    Select(page.find("select[name=Alignment]")).select_by_visible_text("Right")
    page.find("input[name=screen]").send_keys("other", Keys.ENTER)
    wait_equal(lambda: [(screen["name"], screen.get("line2"), screen.get("align"))
                        for screen in daemon.state("lcd")["screens"][1:]],
               [("other", "Ding", "right")])


def test_markup_stays_text_and_errors_show(page, lab):
    daemon = visit(page, lab, BOILER)
    type_text(page, MARKUP)
    page.find("input[name=screen]").send_keys(MARKUP, Keys.ENTER)
    page.wait_texts(".screens :is(b, .content)", MARKUP, MARKUP)
    assert MARKUP in page.texts("code[data-program=curl]")[0]
    Select(page.find("select[name=Line]")).select_by_visible_text("Line 4 (%)")
    page.click("Show")
    refusal = daemon.command("boiler", line4=MARKUP)["error"]["message"]
    page.wait_texts(".receipt p > *", "error", refusal)
    assert page.texts("main img") == []
    loaded = page.run("return performance.getEntriesByType('resource').map((e) => e.name)")
    assert loaded and all(url.startswith(daemon.http.url("/")) for url in loaded)


def test_the_lines_to_paste_do_the_same(page, lab):
    broker = lab.broker(users={"ann": "open sesame"})
    config = LCD + "[mqtt]\nprefix = ann's home\nusername = ann\npassword = open sesame\n"
    daemon = visit(page, lab, config, broker=broker)
    lab.mqtt(broker, username="ann", password="open sesame").wait_retained(
        "ann's home/lcd/availability", "online")
    text = """it's "$X" `id`!"""
    type_text(page, text, Keys.ENTER)
    daemon.wait_shown("lcd", text)
    assert "sesame" not in page.driver.page_source
    page.click("Copy the curl line")
    type_text(page, Keys.CONTROL, "v")
    wait_equal(lambda: page.find("textarea").get_property("value"), page.texts(".shell code")[0])
    for program in ("curl", "mosquitto_pub"):
        daemon.command("lcd", text="")
        run_line(page, program, MQTT_USER="ann", MQTT_PASSWORD="open sesame")
        daemon.wait_shown("lcd", text)


def test_an_output_is_driven_and_let_go(page, lab):
    daemon = visit(page, lab, LCD)

    def inputs():
        return daemon.http.get("/api/v1/displays/lcd/emulator").json["details"]["inputs"]

    page.click("2", "[aria-label=Outputs]")
    wait_equal(inputs, 0xFB)
    page.click("2", "[aria-label='Let go']")
    wait_equal(inputs, 0xFF)
    page.wait_texts("[aria-label='Let go'] :disabled", "2")


def test_a_button_shows_the_test_pattern(page, lab):
    daemon = visit(page, lab, SIGN)
    daemon.command("sign", line1="12", power=False)
    page.click("Test pattern")
    wait_for(lambda: "1/2" in page.attribute("[data-name=sign] .device", "aria-label"))


def test_settings_follow_the_capabilities(page, lab):
    daemon = visit(page, lab, BOILER + SIGN)
    page.wait_texts(".settings .field > span", "Power", "Contrast", "LEDs", "Symbols", "Drawn in")
    page.click("bell", ".settings")
    page.wait_texts(".lamp.on", "bell")
    page.click("Backlight")
    wait_equal(lambda: page.style("[data-name=boiler] .device", "--light"), "0.000")

    page.find("[data-name=sign] .stage").click()
    page.wait_texts(".settings .field > span", "Power", "Brightness", "Drawn in")
    page.find("input[type=range]").send_keys(Keys.END, Keys.PAGE_DOWN * 8)
    wait_equal(lambda: daemon.state("sign")["settings"]["brightness"], 20)
    wait_for(lambda: 0.3 < float(page.style("[data-name=sign] .lit", "opacity")) < 0.6)
    daemon.command("sign", brightness=70, text="88")
    page.wait_texts(".percent", "70%")
    page.click("Auto")
    wait_equal(lambda: daemon.state("sign")["settings"]["brightness"], "auto")
    page.click("Display")
    page.wait_texts("[data-name=sign] .status", "off")
    wait_equal(lambda: lit_counts(page, "sign"), [0, 0])

    page.find(".swatch[data-tint=blue]").click()
    page.driver.refresh()
    page.wait_texts(".panel header strong", "sign")
    assert page.attribute("[data-name=sign] .device", "data-tint") == "blue"


def test_a_withdrawn_reading_leaves_the_page(page, lab):
    daemon = visit(page, lab, SIGN + "sensors = none\nnumber_format = binary\n")
    daemon.poke("sign", sensor="light_raw", value=100)
    daemon.command("sign", read="light_raw")
    page.wait_texts("[data-name=light_raw] b", "256")
    daemon.poke("sign", sensor="light_raw", value=400)
    daemon.command("sign", read="light_raw")
    page.wait_texts("[data-name=light_raw] b")


def test_sensors_keys_and_the_supply_of_an_emulator(page, lab):
    daemon = visit(page, lab, LCD + "hold_time = 0.5")
    daemon.forgive_losses()
    for value in (60, -20):
        page.find(".emulator input").clear()
        page.find(".emulator input").send_keys(str(value), Keys.ENTER)
        page.wait_texts("[data-name=temperature] b", f"{value} °C")
    heights = [float(point.split()[1]) for point in
               page.attribute("[data-name=temperature] .line", "d").split("L")]
    assert heights[-3] == 0 and heights[-1] == max(heights) > 0
    for level, word in ((1, "ON"), (0, "OFF")):
        daemon.poke("lcd", sensor="pin1", value=level)
        page.wait_texts("[data-name=pin1] b", word)

    def wait_key_events(*types):
        wait_equal(lambda: [text.split()[-1] for text in page.texts(".keys li")][:len(types)],
                   list(types))

    page.find("button.key").send_keys(Keys.ENTER)
    wait_key_events("release")
    ActionChains(page.driver).click_and_hold(page.find("button.key")).perform()
    wait_key_events("hold", "press", "release")
    page.find(".key.down")
    ActionChains(page.driver).release().perform()
    wait_key_events("release", "hold")

    daemon.command("lcd", text="Kept")
    page.click("Plugged in")
    page.wait_texts(".reason", daemon.wait_offline("lcd"))
    wait_glass(page, "lcd", "Blank")
    page.click("Plugged in")
    wait_glass(page, "lcd", "Kept")
    page.wait_texts(".tile .status", "online")


def test_real_hardware_has_nothing_to_poke(page, lab):
    config = LCD.replace("emulator", str(lab.path("tty")))
    device = lab.emulators(config)["lcd"]
    visit(page, lab, config)
    page.wait_texts("kbd.key", "pin0")
    assert page.texts(".emulator, button.key") == []
    device.poke(key="pin0", pressed=True)
    page.wait_texts(".key.down", "pin0")


def test_it_asks_for_the_token_and_never_shows_it(page, lab):
    token = "gänse-blümchen"
    daemon = lab.daemon(LCD + f"[http]\ntoken = {token}\n")
    page.driver.get(daemon.http.url("/"))
    page.find("#token").send_keys("wrong", Keys.ENTER)
    page.wait_texts("#refused", "That token was refused.")
    page.find("#token").send_keys(token, Keys.ENTER)
    page.wait_texts(".tile .status", "online")

    page.driver.refresh()
    type_text(page, "Mine", Keys.ENTER)
    wait_glass(page, "lcd", "Mine")
    urls = page.run("return performance.getEntries().map((entry) => entry.name)")
    assert "mchen" not in page.driver.page_source + "".join(urls)
    assert page.run("return localStorage.length") == 0
    daemon.http.token = token.encode().decode("latin-1")
    daemon.command("lcd", text="Other")
    run_line(page, "curl", TOKEN=token)
    daemon.wait_shown("lcd", "Mine")

    page.click("Forget token")
    page.find("#token")
    assert page.texts(".tile") == [] and page.run("return sessionStorage.length") == 0
    page.find("#remember").click()
    page.find("#token").send_keys(token, Keys.ENTER)
    assert page.run("return Object.values(localStorage)") == [token]


def test_it_follows_reloads_and_restarts(page, lab):
    daemon = visit(page, lab, LCD)
    type_text(page, "Draft")
    daemon.reload(LCD + SIGN)
    page.wait_texts(".tile .name", "lcd", "sign")

    daemon.stop()
    page.wait_texts("#trouble", "displayd does not answer. Reconnecting…")
    page.click("Show")
    page.wait_texts(".receipt p > *", "error", "displayd did not answer")
    daemon.configure(BOILER + LCD)
    daemon.start()
    page.wait_texts(".tile .name", "boiler", "lcd")
    page.wait_texts("#trouble", "")
    page.click("Show")
    wait_glass(page, "lcd", "Draft")

    daemon.reload(BOILER)
    page.wait_texts(".tile .name, .panel header strong", "boiler", "boiler")


def test_keyboard_phone_and_dark_mode(page, lab):
    daemon = visit(page, lab, BOILER + LCD)
    tab_to(page, "[data-name=lcd] h2 button")
    press(page, Keys.ENTER, Keys.TAB, "Typed", Keys.ENTER)
    daemon.wait_shown("lcd", "Typed")
    tab_to(page, ".settings .switch")
    press(page, Keys.SPACE)
    page.wait_texts("[data-name=lcd] .status", "off")
    light = page.style("html", "background-color")

    page.emulate(width=320, height=640, scheme="dark", phone=True)
    assert page.style("html", "background-color") != light
    page.find("[data-name=boiler] .stage").click()
    page.find("[data-name=boiler] textarea")
    assert page.run("""return [...document.querySelectorAll("body *:not(svg *)")].filter(
        (e) => e.getBoundingClientRect().right > 320).map((e) => e.outerHTML)""") == []
    page.find("[data-name=boiler] h2 button").send_keys(Keys.ENTER)
    page.wait_texts(".panel")


def test_many_displays_can_be_filtered(page, lab):
    config = "".join(f"[display d{n}]\nprotocol = bifc\nport = emulator\n" for n in range(100))
    daemon = visit(page, lab, config)
    daemon.command("d87", text="87")
    page.find("#filter").send_keys("D87")
    page.wait_texts(".tile .name, .panel header strong", "d87", "d87")
    wait_glass(page, "d87", "87")
    press(page, "x")
    page.wait_texts("#empty", "No display has such a name.")
