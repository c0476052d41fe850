/* The instructions of the data sheet. An instruction's arguments are its low bits, high first. */
#include "protocols/hd44780/adapter.h"

enum { WRITE_DATA = 0x100, READ_DATA, READ_ADDRESS };
enum { BUSY_FLAG = 0x80, UNUSED_BITS = 2 };

const struct native hd44780_natives[] = {
    {"clear_display", LCD_CLEAR_DISPLAY, NATIVE_DRAWS, NULL, "blank it, and go to address 0"},
    {"return_home", LCD_RETURN_HOME, NATIVE_DRAWS, NULL, "undo shifts, and go to address 0"},
    {"entry_mode", LCD_ENTRY_MODE, NATIVE_DRAWS,
     PARAMS(OPTIONAL_BOOLEAN("increment", "true", "the address rises"),
            OPTIONAL_BOOLEAN("shift", "false", "the display moves too")),
     "what moves after a write"},
    {"display_control", LCD_DISPLAY_CONTROL, NATIVE_DRAWS,
     PARAMS(OPTIONAL_BOOLEAN("display", "true", "the text shows"),
            OPTIONAL_BOOLEAN("cursor", "false", "an underline"),
            OPTIONAL_BOOLEAN("blink", "false", "a blinking block")),
     "show or hide the text and the cursor"},
    {"shift", LCD_SHIFT, NATIVE_DRAWS,
     PARAMS(OPTIONAL_BOOLEAN("display", "false", "or else the cursor"),
            OPTIONAL_BOOLEAN("right", "true", "or else left")),
     "move the cursor or the whole display by one cell"},
    {"function_set", LCD_FUNCTION_SET, NATIVE_DRAWS,
     PARAMS(OPTIONAL_BOOLEAN("two_lines", "true", "or else one"),
            OPTIONAL_BOOLEAN("tall_font", "false", "5 by 10 dots")),
     "choose lines and font; the interface stays four bits wide"},
    {"set_cgram_address", LCD_SET_CGRAM_ADDRESS, NATIVE_DRAWS,
     PARAMS(INTEGER_PARAM("address", 0, 0x3F, "the address")),
     "point at a row of a user-defined character"},
    {"set_ddram_address", LCD_SET_DDRAM_ADDRESS, NATIVE_DRAWS,
     PARAMS(INTEGER_PARAM("address", 0, 0x67, "the address")), "point at a cell"},
    {"write_data", WRITE_DATA, NATIVE_DRAWS,
     PARAMS(BYTES_PARAM("data", 1, HD44780_MAX_READ, "the bytes")), "write from the address on"},
    {"read_data", READ_DATA, NATIVE_DRAWS,
     PARAMS(OPTIONAL_INTEGER("length", 1, HD44780_MAX_READ, "1", "how many bytes")),
     "read from the address on, which must just have been set"},
    {"read_address", READ_ADDRESS, NATIVE_REPEATABLE, NULL, "the address and the busy flag"},
    {0},
};

static bool reads(const struct native *native) {
    return native->code == READ_DATA || native->code == READ_ADDRESS;
}

bool hd44780_native_check(const void *state, const struct native *native,
                          const struct value *arguments, struct problem *problem) {
    const struct hd44780 *adapter = state;
    if (reads(native) && !hd44780_has(adapter, EXPANDER_PCF8574))
        return problem_set(problem, PROBLEM_UNSUPPORTED, "the LCD is not read behind an MCP");
    if (reads(native) && (!adapter->module.read_back || (adapter->probed && !adapter->readable)))
        return problem_set(problem, PROBLEM_UNSUPPORTED,
                           "R/W is not wired, or the config says read_back = false");
    if (native->code == LCD_SET_DDRAM_ADDRESS &&
        arguments[0].integer % HD44780_LINE_2 >= HD44780_LINE_LENGTH)
        return problem_invalid(problem, "address: expected 0x00 to 0x27, or 0x40 to 0x67");
    return true;
}

static uint8_t instruction_of(const struct job *job) {
    unsigned code = job->native->code, bits = 0;
    for (size_t i = 0; i < params_count(job->native->arguments); i++)
        bits = bits << 1 | job->arguments[i].integer;
    return code | (code == LCD_SHIFT || code == LCD_FUNCTION_SET ? bits << UNUSED_BITS : bits);
}

static enum verdict read_judge(void *state, struct dialog *dialog) {
    const struct hd44780_reading *reading = &((const struct hd44780 *)state)->reading;
    if (reading->source == REGISTER_DATA) {
        fields_put_bytes(&dialog->data, "data", reading->bytes, reading->length);
    } else {
        fields_put_number(&dialog->data, "address", reading->bytes[0] & ~BUSY_FLAG);
        fields_put_boolean(&dialog->data, "busy", reading->bytes[0] & BUSY_FLAG);
    }
    return VERDICT_OK;
}

static bool write_plan(struct hd44780 *adapter, const struct job *job, struct exchange *exchange) {
    if (job->native->code == WRITE_DATA)
        for (size_t i = 0; i < job->arguments[0].length; i++)
            hd44780_byte_put(&adapter->port, exchange, REGISTER_DATA, job->arguments[0].bytes[i]);
    else
        hd44780_byte_put(&adapter->port, exchange, REGISTER_INSTRUCTION, instruction_of(job));
    exchange->pause = HD44780_SLOW_TIME;
    return true;
}

bool hd44780_native_plan(struct hd44780 *adapter, struct dialog *dialog) {
    const struct job *job = &dialog->job;
    if (job->native->flags & NATIVE_DRAWS) {
        lcd_forget(&adapter->lcd);
        adapter->modes_set = false;
    }
    if (!reads(job->native))
        return dialog->step == 0 && write_plan(adapter, job, &dialog->exchange);
    if (dialog->step == 0 && job->native->code == READ_DATA)
        adapter->reading =
            (struct hd44780_reading){REGISTER_DATA, .length = job->arguments[0].integer};
    else if (dialog->step == 0)
        adapter->reading = (struct hd44780_reading){REGISTER_INSTRUCTION, .length = 1};
    return hd44780_reading_plan(adapter, &dialog->exchange, read_judge);
}
