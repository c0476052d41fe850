/*
 * Tells the chips from each other and from an LCD's PCF8574, by reading alone. Every byte is the
 * status, but an SH1106 that was last sent data gives its RAM: up to the last column, then that.
 */
#include <string.h>

#include "protocols/oled/adapter.h"

enum { SAMPLES = 8, SSD1306_NUMBERS = 1 << 3 | 1 << 4 | 1 << 6 | 1 << 7, UNDRIVEN = 0xFF };

static bool is_steady(const uint8_t *bytes, size_t length) {
    return memcmp(bytes, bytes + 1, length - 1) == 0;
}

/* It starts with RS, R/W and E high, on the lower or the upper half of its port. */
static bool is_idle_backpack(uint8_t byte) {
    bool is_status = (byte & ~STATUS_OFF) == 7;
    return byte != UNDRIVEN && !is_status && ((byte & 0x07) == 0x07 || (byte & 0x70) == 0x70);
}

static enum verdict identify_judge(void *state, struct dialog *dialog) {
    const struct oled *adapter = state;
    uint8_t first = dialog->input[0];
    bool steady = is_steady(dialog->input, SAMPLES);
    bool numbered = steady && SSD1306_NUMBERS >> (first & STATUS_CHIP) & 1;
    bool is_ssd1306 = numbered || (steady && first == UNDRIVEN);
    if (!is_steady(dialog->input + SAMPLES / 2, SAMPLES / 2))
        return dialog_refuse(dialog, "it gives no status; if it is an OLED, cycle its power");
    if (steady && is_idle_backpack(first))
        return dialog_refuse(dialog, "it reads like an LCD's backpack");
    if (is_ssd1306 == adapter->is_sh1106)
        return dialog_refuse(dialog, "it reads more like an %s", is_ssd1306 ? "SSD1306" : "SH1106");
    if (numbered)
        dialog_warn(dialog, "some SH1106 read the same; if the picture is 2 dots off, it is one");
    else
        dialog_warn(dialog, "an LCD's PCF8574 can read the same; make sure that it is an OLED");
    return VERDICT_OK;
}

bool oled_identify_plan(struct exchange *exchange) {
    return exchange_expect(exchange, SAMPLES, 0, identify_judge);
}
