/* What the Adafruit plate has besides its LCD: five keys, and three colours of backlight. */
#include "protocols/hd44780/adapter.h"

/* Longer than a key bounces, and shorter than the quickest tap. */
#define KEY_INTERVAL (25 * MSEC)

enum { RED = 0xFF0000, GREEN = 0x00FF00, BLUE = 0x0000FF, WHITE = RED | GREEN | BLUE };

static const char *const key_names[PLATE_KEY_COUNT] = {"select", "right", "down", "up", "left"};

void hd44780_plate_configure(struct capabilities *capabilities) {
    for (size_t i = 0; i < COUNT_OF(key_names); i++)
        capabilities_add_key(capabilities, "%s", key_names[i]);
    capabilities->key_releases = true;
    capabilities->color_levels = 2;
    capabilities->check_interval = KEY_INTERVAL;
}

/* Only now, for the set-up sends them again. */
static enum verdict colors_judge(void *state, struct dialog *dialog) {
    ((struct hd44780 *)state)->plate.colors = dialog->exchange.bytes[1];
    return VERDICT_OK;
}

bool hd44780_light_plan(struct hd44780 *adapter, const struct settings *settings,
                        struct exchange *exchange) {
    bool is_plate = hd44780_has(adapter, EXPANDER_MCP23017), lit = settings->brightness > 0;
    uint32_t color = !lit ? 0 : is_plate && settings->color_given ? settings->color : WHITE;
    uint8_t colors = (color & RED ? 0 : PLATE_RED) | (color & GREEN ? 0 : PLATE_GREEN);
    if (is_plate && colors != adapter->plate.colors) {
        exchange_append(exchange, BYTES(MCP_LATCH, colors));
        return exchange_expect(exchange, 0, 0, colors_judge);
    }
    hd44780_backlight_put(&adapter->port, exchange, color & BLUE);
    return false;
}

/* The pins are read twice, as nothing else would reveal a wrong bit. */
bool hd44780_keys_poll_plan(const void *state, const struct capabilities *capabilities,
                            struct standing_poll *poll) {
    const struct hd44780 *adapter = state;
    exchange_append(&poll->exchange, BYTES(MCP_PINS));
    poll->exchange.expect = 2;
    poll->usual[0] = adapter->plate.keys;
    poll->mask[0] = PLATE_KEYS;
    poll->interval = capabilities->check_interval;
    return capabilities->key_count > 0;
}

/* All five at once is what another register reads as, or a dead bus. */
enum verdict hd44780_keys_overhear(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    uint8_t keys = dialog->input[0] & PLATE_KEYS;
    bool is_sound =
        dialog->input_length == 2 && keys == (dialog->input[1] & PLATE_KEYS) && keys != PLATE_KEYS;
    dialog_consume(dialog, dialog->input_length);
    if (!is_sound)
        return VERDICT_OK;
    for (unsigned key = 0; key < dialog->capabilities->key_count; key++)
        if ((keys ^ adapter->plate.keys) >> key & 1)
            dialog_report_key(dialog, key, keys >> key & 1);
    adapter->plate.keys = keys;
    return VERDICT_OK;
}
