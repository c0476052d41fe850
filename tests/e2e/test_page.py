"""The web page as a whole, in a real browser: its connection, its wall and the keyboard."""

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys

from harness import wait_for
from page_lab import BOILER, LCD, SIGN, lit_counts, run_line, type_text, visit, wait_glass


def press(page, *keys):
    ActionChains(page.driver).send_keys(*keys).perform()


def tab_to(page, selector):
    for _ in range(40):
        press(page, Keys.TAB)
        if page.run("return document.activeElement.matches(arguments[0])", selector):
            return
    pytest.fail(f"the Tab key does not reach {selector}")


def sticking_out(page, width):
    return page.run("""return [...document.querySelectorAll("body *:not(svg *)")].filter(
        (e) => e.getBoundingClientRect().right > arguments[0]).map((e) => e.outerHTML)""", width)


def test_the_demo_fits_a_phone(page, lab):
    daemon = lab.daemon("", args=["--demo"])
    page.emulate(width=320, height=640, phone=True)
    page.driver.get(daemon.http.url("/#hd44780"))
    page.click("Icons")
    page.find("#filter")
    assert sticking_out(page, 320) == []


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
    assert sticking_out(page, 320) == []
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
