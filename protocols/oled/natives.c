/* `send_commands` reaches all of the data sheets; the others spare looking them up. */
#include "protocols/oled/adapter.h"

enum { SEND_COMMANDS = 0x100, SEND_DATA, READ_STATUS, RESTART };

const struct native oled_natives[] = {
    {"invert", SHOW_NORMAL, NATIVE_DRAWS, PARAMS(OPTIONAL_BOOLEAN("on", "true", "or else normal")),
     "swap lit and dark dots"},
    {"all_on", SHOW_RAM, NATIVE_DRAWS, PARAMS(OPTIONAL_BOOLEAN("on", "true", "or else the RAM")),
     "light every dot"},
    {"send_commands", SEND_COMMANDS, NATIVE_DRAWS | NATIVE_SETS,
     PARAMS(BYTES_PARAM("data", 1, 64, "the commands and their arguments")),
     "send commands of the data sheet"},
    {"send_data", SEND_DATA, NATIVE_DRAWS,
     PARAMS(BYTES_PARAM("data", 1, MAX_BITMAP_BYTES, "the bytes, each 8 dots with bit 0 on top")),
     "write to the RAM, from its pointer on"},
    {"read_status", READ_STATUS, NATIVE_REPEATABLE, NULL, "the status byte, on I2C"},
    {"restart", RESTART, NATIVE_RESETS, NULL, "pulse any `reset_gpio`, and send all again"},
    {0},
};

bool oled_native_check(const void *state, const struct native *native,
                       const struct value *arguments, struct problem *problem) {
    const struct oled *adapter = state;
    (void)arguments;
    return native->code != READ_STATUS || adapter->reads ||
           problem_set(problem, PROBLEM_UNSUPPORTED,
                       "it is on SPI, or the config says read_back = false");
}

static enum verdict status_judge(void *state, struct dialog *dialog) {
    (void)state;
    fields_put_number(&dialog->data, "status", dialog->input[0]);
    fields_put_boolean(&dialog->data, "on", !(dialog->input[0] & STATUS_OFF));
    return VERDICT_OK;
}

bool oled_native_plan(struct oled *adapter, struct dialog *dialog) {
    struct exchange *exchange = &dialog->exchange;
    const struct value *argument = dialog->job.arguments;
    unsigned code = dialog->job.native->code;
    if (dialog->step > 0 || code == RESTART)
        return false;
    if (code == READ_STATUS)
        return oled_status_plan(adapter, exchange, status_judge);
    if (code == SEND_DATA)
        oled_put_data(exchange, adapter->on_spi, argument->bytes, argument->length);
    else if (code == SEND_COMMANDS)
        oled_put_commands(exchange, adapter->on_spi, argument->bytes, argument->length);
    else
        oled_put_commands(exchange, adapter->on_spi, BYTES(code | argument->integer));
    if (code == SEND_COMMANDS) /* which may have turned it off */
        adapter->light = LIGHT_UNKNOWN;
    return true;
}
