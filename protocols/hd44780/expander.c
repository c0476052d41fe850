/* What differs between the port expanders: setting one up, checking it, and telling them apart. */
#include <string.h>

#include "protocols/common/repeats.h"
#include "protocols/hd44780/adapter.h"

enum { ONE_REGISTER = 0x20, JOINED_INTERRUPTS = 0x40, BANK = 0x80, CONTROL_WITHOUT_BANK = 0x0A };
enum { BACKPACK_SPARE_PIN = 0x01, PLATE_SPARE_PIN = 0x20 }; /* they stay inputs */
enum { PLATE_CONTROL = BANK | JOINED_INTERRUPTS | ONE_REGISTER };
enum { PORT_REGISTERS = 11, SAMPLES = 4 * PORT_REGISTERS, FLOATING = 3 };

struct setting {
    uint8_t address, value;
};

static bool setting_plan(const struct setting *settings, size_t count, struct dialog *dialog) {
    if (dialog->step >= count)
        return false;
    exchange_append(&dialog->exchange,
                    BYTES(settings[dialog->step].address, settings[dialog->step].value));
    return true;
}

/* Latches come before directions, so that no pin flickers. */
bool hd44780_expander_setup_plan(const struct hd44780 *adapter, struct dialog *dialog) {
    const struct setting backpack[] = {
        {MCP_CONTROL, ONE_REGISTER},
        {MCP_LATCH, adapter->port.levels},
        {MCP_DIRECTION, BACKPACK_SPARE_PIN},
    };
    const struct setting plate[] = {
        {MCP_CONTROL, 0}, /* clears BANK, or else port B's interrupts */
        {CONTROL_WITHOUT_BANK, PLATE_CONTROL},
        {MCP_LATCH, adapter->plate.colors},
        {MCP_PORT_B | MCP_LATCH, adapter->port.levels},
        {MCP_PULL_UPS, PLATE_KEYS},
        {MCP_POLARITY, PLATE_KEYS}, /* a chip that has restarted answers 0, which is then no key */
        {MCP_DIRECTION, PLATE_KEYS | PLATE_SPARE_PIN},
        {MCP_PORT_B | MCP_DIRECTION, 0},
    };
    if (hd44780_has(adapter, EXPANDER_MCP23008))
        return setting_plan(backpack, COUNT_OF(backpack), dialog);
    return hd44780_has(adapter, EXPANDER_MCP23017) && setting_plan(plate, COUNT_OF(plate), dialog);
}

/* E rests low, and a PCF8574 starts with every pin high. That shows even without R/W. */
static enum verdict pins_judge(void *state, struct dialog *dialog) {
    const struct hd44780 *adapter = state;
    if (dialog->input_length == 0)
        return VERDICT_WAIT;
    bool restarted = dialog->input[0] & adapter->module.pins.enable;
    dialog_consume(dialog, dialog->input_length);
    return restarted ? dialog_lose(dialog, "the backpack lost its power") : VERDICT_OK;
}

/*
 * After a power cut, the LCD's bytes go to one register after another. None can pass for these
 * values, as it never has the spare pin, nor R/W, which is where JOINED_INTERRUPTS is.
 */
static struct setting canary_of(const struct hd44780 *adapter) {
    return hd44780_has(adapter, EXPANDER_MCP23008)
               ? (struct setting){MCP_DIRECTION, BACKPACK_SPARE_PIN}
               : (struct setting){MCP_CONTROL, PLATE_CONTROL};
}

/* It is read twice, which also shows that the pointer stands still. */
static enum verdict canary_judge(void *state, struct dialog *dialog) {
    uint8_t value = canary_of(state).value;
    if (dialog->input_length < 2)
        return VERDICT_WAIT;
    if (memcmp(dialog->input, BYTES(value, value)) != 0)
        return dialog_lose(dialog, "the backpack lost its power, or has another chip than the "
                                   "option backpack says");
    dialog_consume(dialog, dialog->input_length);
    dialog->report.checked = true;
    return VERDICT_OK;
}

bool hd44780_expander_check_plan(const struct hd44780 *adapter, struct exchange *exchange) {
    if (hd44780_has(adapter, EXPANDER_PCF8574))
        return exchange_expect(exchange, 1, 0, pins_judge);
    exchange_append(exchange, BYTES(canary_of(adapter).address));
    return exchange_expect(exchange, 2, 0, canary_judge);
}

static enum verdict mcp_propose(struct dialog *dialog, const char *chip, const char *backpack) {
    fields_put_text(&dialog->data, "backpack", backpack, strlen(backpack));
    dialog_warn(dialog, "it reads like an %s, which has many uses; make sure that it is an LCD's",
                chip);
    return VERDICT_OK;
}

/*
 * Each byte read from a PCF8574 is its pins, while an MCP goes round its registers, of which those
 * for floating pins may change. A write would tell more, but the same chips also switch relays.
 */
static enum verdict identity_judge(void *state, struct dialog *dialog) {
    const struct hd44780 *adapter = state;
    size_t length = dialog->input_length, changes = repeats_broken(dialog->input, length, 1);
    bool may_be_mcp = adapter->address_suits_mcp && changes > FLOATING;
    if (length < SAMPLES)
        return VERDICT_WAIT;
    if (may_be_mcp && repeats_broken(dialog->input, length, PORT_REGISTERS) <= FLOATING)
        return mcp_propose(dialog, "MCP23008", "adafruit");
    if (may_be_mcp && repeats_broken(dialog->input, length, 2 * (size_t)PORT_REGISTERS) <= FLOATING)
        return mcp_propose(dialog, "MCP23017", "adafruit_plate");
    if (changes)
        return dialog_refuse(dialog, "it does not read like a PCF8574 or an MCP");
    dialog_warn(
        dialog, "it reads like a PCF8574, as some other chips do%s; make sure that it is an LCD's",
        adapter->address_suits_mcp ? ", and an MCP that has been in use since power-on" : "");
    return VERDICT_OK;
}

bool hd44780_expander_identify_plan(struct exchange *exchange) {
    return exchange_expect(exchange, SAMPLES, 0, identity_judge);
}
