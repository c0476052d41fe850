"""The icons and the sizes that the web page offers."""

import pytest
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from harness import wait_equal, wait_for
from page_lab import (HD44780, LCD, MATRIX, OLED, SIGN, cropped, picture, type_text, visit,
                      wait_glass)

OFFERED = """
    return [...document.querySelectorAll(".palette button")].map((button) => {
        const { width, height } = button.firstElementChild.viewBox.baseVal;
        const path = button.querySelector("path");
        return [button.ariaLabel, Array.from({ length: height }, (_, y) =>
            Array.from({ length: width }, (_, x) =>
                path.isPointInFill(new DOMPoint(x + 0.5, y + 0.5)) ? "#" : ".").join(""))];
    });
"""
SEND_ICON = """
    document.querySelector("textarea").value = "";
    document.querySelector(`.palette [aria-label=${arguments[0]}]`).click();
    document.querySelector(".composer").requestSubmit();
"""


@pytest.mark.parametrize("config, name, size", [
    (HD44780.replace("16", "8"), "lcd", (8 * 6 - 1, 8)), (MATRIX, "matrix", (8, 8)),
    (OLED + "width = 64\nheight = 32", "oled", (64, 32))], ids=["lcd", "matrix", "oled"])
def test_each_icon_looks_on_the_glass_as_it_was_offered(page, lab, config, name, size):
    daemon = visit(page, lab, config)
    page.click("Icons")
    offered = {icon: cropped(rows) for icon, rows in page.run(OFFERED)}
    assert list(offered) == daemon.state(name)["capabilities"]["icons"]
    assert len({str(rows) for rows in offered.values()}) == len(offered) >= 40
    for icon, rows in offered.items():
        page.run(SEND_ICON, icon)
        wait_equal(lambda: (icon, cropped(picture(page, name, 1, *size))), (icon, rows))


def test_only_what_a_display_can_draw_is_offered(page, lab):
    visit(page, lab, LCD + SIGN)
    page.click("Icons")
    assert [icon for icon, _ in page.run(OFFERED)] == ["arrow_right"]
    page.find("[data-name=sign] .stage").click()
    wait_for(lambda: page.run("return performance.getEntriesByType('resource')"
                              ".some(({ name }) => name.endsWith('/sign/icons'))"))
    assert page.texts(".opener, .palette, select[name=Size]") == []


def test_an_icon_goes_where_the_cursor_is_also_by_keyboard(page, lab):
    daemon = visit(page, lab, HD44780 + MATRIX)
    type_text(page, "In 21", Keys.LEFT * 3)
    page.click("Icons")
    page.click("thermometer")
    page.driver.switch_to.active_element.send_keys(Keys.ENTER)
    daemon.wait_shown("lcd", "In🌡 21")

    page.find("[data-name=matrix] .stage").click()
    page.find("[data-name=matrix] .palette")
    page.find(".opener").send_keys(Keys.TAB)
    for key in Keys.RIGHT, Keys.RIGHT, Keys.DOWN, Keys.UP, Keys.ENTER, Keys.ENTER:
        page.driver.switch_to.active_element.send_keys(key)
    wait_glass(page, "matrix", "☁")


def test_a_size_is_for_the_text_a_line_or_a_notification(page, lab):
    daemon = visit(page, lab, HD44780.replace("16", "20\nrows = 4"))
    size = Select(page.find("select[name=Size]"))
    assert [option.get_attribute("value") for option in size.options] == ["", *"1234", "auto"]

    def wait_lines_lit(*lines):
        wait_equal(lambda: [line for line in range(1, 5)
                            if "#" in "".join(picture(page, "lcd", line, 20, 8))], list(lines))

    size.select_by_visible_text("Size 3")
    type_text(page, "88", Keys.ENTER)
    wait_lines_lit(1, 2, 3)

    daemon.command("lcd", screen="main", remove=True)
    Select(page.find("select[name=Line]")).select_by_visible_text("Line 3")
    size.select_by_visible_text("Size 2")
    page.click("Show")
    wait_lines_lit(3, 4)
    assert daemon.state("lcd")["screens"][0]["line3"] == {"text": "88", "size": 2}

    Select(page.find("select[name=Line]")).select_by_visible_text("All lines")
    size.select_by_visible_text("Largest")
    page.click("Notify")
    wait_lines_lit(1, 2, 3, 4)
