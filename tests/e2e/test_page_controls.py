"""The web page's controls for the chosen display."""

from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from harness import wait_equal, wait_for
from page_lab import (BOILER, HD44780, LCD, MARKUP, SIGN, lit_counts, run_line, type_text, visit,
                      wait_glass)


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


def test_a_plate_has_seven_colours_and_its_keys_in_a_cross(page, lab):
    daemon = visit(page, lab, HD44780 + "backpack = adafruit_plate")
    assert len(page.texts("[name=color]")) == 7
    page.find("[name=color][aria-label=magenta]").click()
    wait_for(lambda: "#ff00ff" in page.style(".device", "--backlight"))
    daemon.command("lcd", color="#10e0f0")
    wait_equal(lambda: page.attribute("[name=color]:checked", "aria-label"), "cyan")

    keys = {key.text: key.rect for key in page.driver.find_elements("css selector", ".key")}
    assert keys["up"]["y"] < keys["select"]["y"] < keys["down"]["y"]
    assert keys["left"]["x"] < keys["select"]["x"] < keys["right"]["x"]
    page.click("left", ".keys")
    page.wait_texts(".keys li b", "left", "left")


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
