/* The commands that the modules have in common. Most send their arguments in order. */
#include <stdio.h>
#include <string.h>

#include "protocols/common/lcd_natives.h"
#include "protocols/matrixorbital/adapter.h"
#include "protocols/matrixorbital/packets.h"

#define STORE_TIME (500 * MSEC)

/* A native's code is its command byte, and the traits that a module needs for it. */
#define ON(traits, code) ((traits) << 8 | (code))
#define GENUINE(code) ON(TRAIT_GENUINE, code)
#define KEYPAD(code) ON(TRAIT_KEYPAD, code)

#define COLUMN INTEGER_PARAM("column", 1, 40, "counted from 1 at the left")
#define ROW INTEGER_PARAM("row", 1, 4, "counted from 1 at the top")
#define LEVEL INTEGER_PARAM("level", 0, 255, "a number from 0 to 255")
#define OUTPUT INTEGER_PARAM("output", 1, MATRIXORBITAL_MAX_OUTPUTS, "the output's number, from 1")
#define SLOT INTEGER_PARAM("slot", 0, CHARSET_SLOTS - 1, "which of the eight characters")
#define DOTS BYTES_PARAM("rows", CHARSET_ROWS, CHARSET_ROWS, "dots, from the top")
#define BANK INTEGER_PARAM("bank", 0, 4, "a stored set of characters")

enum {
    WRITE_TEXT = 0,
    POLL_KEYPAD = 0x26,
    SET_I2C_ADDRESS = 0x33,
    READ_CUSTOMER_DATA = 0x35,
    READ_VERSION = 0x36,
    SET_BAUD = 0x39,
    SET_STARTUP_SCREEN = 0x40,
    SET_DATA_LOCK = 0xCA,
    SAVE_DATA_LOCK = 0xCB,
};

enum { CUSTOMER_DATA = 16, SERIAL_NUMBER = 2, MORE_KEYS = 0x80 };
enum { DRAWS = NATIVE_DRAWS, SETS = NATIVE_SETS, STORES = NATIVE_STORES };

static const char *const bauds[] = {"1200",  "2400",  "4800",   "9600", "19200",
                                    "38400", "57600", "115200", NULL};
static const uint8_t baud_codes[] = {0x53, 0x29, 0xCF, 0x67, 0x33, 0x19, 0x10, 0x08};

const struct native matrixorbital_natives[] = {
    {"write", WRITE_TEXT, DRAWS,
     PARAMS(BYTES_PARAM("data", 1, LCD_MAX_POSITIONS, "character codes, in hex")),
     "write character codes at the cursor"},
    {"clear", CODE_CLEAR, DRAWS, NULL, "clear the screen"},
    {"home", CODE_HOME, DRAWS, NULL, "move the cursor to the first cell"},
    {"set_cursor", CODE_SET_CURSOR, DRAWS, PARAMS(COLUMN, ROW), "move the cursor"},
    {"cursor_back", 0x4C, DRAWS, NULL, "move the cursor one cell back"},
    {"cursor_forward", 0x4D, DRAWS, NULL, "move the cursor one cell on"},
    {"underline_cursor_on", 0x4A, DRAWS, NULL, "show the cursor as a line"},
    {"underline_cursor_off", CODE_UNDERLINE_OFF, DRAWS, NULL, "hide the line cursor"},
    {"block_cursor_on", 0x53, DRAWS, NULL, "show the cursor as a blinking block"},
    {"block_cursor_off", CODE_BLOCK_OFF, DRAWS, NULL, "hide the block cursor"},
    {"auto_wrap_on", CODE_AUTO_WRAP_ON, DRAWS, NULL, "continue on the next row"},
    {"auto_wrap_off", 0x44, DRAWS, NULL, "continue in the order of the LCD's memory"},
    {"auto_scroll_on", CODE_AUTO_SCROLL_ON, DRAWS | STORES, NULL, "scroll up when full"},
    {"auto_scroll_off", CODE_AUTO_SCROLL_OFF, DRAWS | STORES, NULL, "go home when full"},
    {"set_startup_screen", SET_STARTUP_SCREEN, STORES,
     PARAMS(BYTES_PARAM("data", 1, LCD_MAX_POSITIONS, "character codes, in hex")),
     "store a code for every cell"},

    {"define_character", CODE_DEFINE_CHARACTER, DRAWS, PARAMS(SLOT, DOTS), "define a character"},
    {"save_character", 0xC1, STORES, PARAMS(BANK, SLOT, DOTS), "store a character in a bank"},
    {"load_characters", 0xC0, DRAWS, PARAMS(BANK), "define all eight from a bank"},
    {"save_startup_character", GENUINE(0xC2), STORES, PARAMS(SLOT, DOTS),
     "store a character for the start-up screen"},
    {"init_medium_digits", GENUINE(0x6D), DRAWS, NULL, "define the characters for big digits"},
    {"place_medium_digit", GENUINE(0x6F), DRAWS,
     PARAMS(ROW, COLUMN, INTEGER_PARAM("digit", 0, 9, "the digit")), "draw a digit two rows high"},
    {"init_large_digits", GENUINE(0x6E), DRAWS, NULL, "define the characters for big digits"},
    {"place_large_digit", GENUINE(0x23), DRAWS,
     PARAMS(COLUMN, INTEGER_PARAM("digit", 0, 9, "the digit")), "draw a digit four rows high"},
    {"init_horizontal_bar", GENUINE(0x68), DRAWS, NULL, "define the characters for bars"},
    {"place_horizontal_bar", GENUINE(0x7C), DRAWS,
     PARAMS(COLUMN, ROW,
            OPTIONAL_CHOICE("direction", CHOICES("right", "left"), "right", "in which it grows"),
            INTEGER_PARAM("length", 0, 200, "in dots")),
     "draw a bar, in dots"},
    {"init_narrow_vertical_bar", GENUINE(0x73), DRAWS, NULL, "define the characters for bars"},
    {"init_wide_vertical_bar", GENUINE(0x76), DRAWS, NULL, "define the characters for bars"},
    {"place_vertical_bar", GENUINE(0x3D), DRAWS,
     PARAMS(COLUMN, INTEGER_PARAM("length", 0, 32, "in dots")),
     "draw a bar from the bottom, in dots"},

    {"display_on", CODE_DISPLAY_ON, SETS,
     PARAMS(OPTIONAL_INTEGER("minutes", 0, 90, "0", "until it goes dark; 0 for never")),
     "light the display; 0 is for ever"},
    {"display_off", CODE_DISPLAY_OFF, SETS, NULL, "darken the display"},
    {"set_brightness", ON(TRAIT_LCD, CODE_SET_BRIGHTNESS), SETS | STORES, PARAMS(LEVEL),
     "set the backlight"},
    {"save_brightness", ON(TRAIT_LCD, 0x98), SETS | STORES, PARAMS(LEVEL),
     "set and store the level"},
    {"set_contrast", ON(TRAIT_LCD, CODE_SET_CONTRAST), SETS | STORES, PARAMS(LEVEL),
     "set the contrast"},
    {"save_contrast", ON(TRAIT_LCD, 0x91), SETS | STORES, PARAMS(LEVEL), "set and store the level"},
    {"set_vfd_brightness", ON(TRAIT_VFD, CODE_SET_VFD_BRIGHTNESS), SETS,
     PARAMS(INTEGER_PARAM("level", 0, 3, "one of four steps, from 0")), "set a VFD's brightness"},
    {"save_vfd_brightness", ON(TRAIT_VFD, 0x91), SETS | STORES,
     PARAMS(INTEGER_PARAM("level", 0, 3, "one of four steps, from 0")), "set and store the level"},
    {"output_on", CODE_OUTPUT_ON, SETS, PARAMS(OUTPUT), "switch an output on"},
    {"output_off", CODE_OUTPUT_OFF, SETS, PARAMS(OUTPUT), "switch an output off"},
    {"set_startup_output", 0xC3, STORES, PARAMS(OUTPUT, BOOLEAN_PARAM("on", "true or false")),
     "store an output's state after power-on"},

    {"auto_transmit_on", KEYPAD(CODE_AUTO_TRANSMIT_ON), 0, NULL, "send keys as they happen"},
    {"auto_transmit_off", KEYPAD(0x4F), 0, NULL, "keep keys until they are polled"},
    {"poll_keypad", KEYPAD(POLL_KEYPAD), 0, NULL, "take the oldest key that was kept"},
    {"clear_key_buffer", KEYPAD(0x45), 0, NULL, "drop the keys that were kept"},
    {"set_debounce_time", KEYPAD(0x55), 0,
     PARAMS(INTEGER_PARAM("steps", 0, 255, "the time, in steps of 6.5 ms")),
     "set how long a key must be steady"},
    {"set_auto_repeat", KEYPAD(CODE_AUTO_REPEAT), 0,
     PARAMS(CHOICE_PARAM("mode", CHOICES("resend", "up_down"), "what a held key does")),
     "repeat a held key, or report its release"},
    {"auto_repeat_off", KEYPAD(0x60), 0, NULL, "report presses only"},
    {"assign_key_codes", KEYPAD(0xD5), STORES,
     PARAMS(BYTES_PARAM("down", MATRIXORBITAL_KEYS, MATRIXORBITAL_KEYS, "a code for each press"),
            BYTES_PARAM("up", MATRIXORBITAL_KEYS, MATRIXORBITAL_KEYS, "a code for each release")),
     "store the byte that each key sends"},

    {"read_version", GENUINE(READ_VERSION), NATIVE_REPEATABLE, NULL, "the firmware's version"},
    {"read_module_type", GENUINE(CODE_READ_MODULE_TYPE), NATIVE_REPEATABLE, NULL,
     "the maker's number for the model"},
    {"read_customer_data", GENUINE(READ_CUSTOMER_DATA), NATIVE_REPEATABLE, NULL,
     "the user's 16 bytes, or an old module's serial number"},
    {"write_customer_data", GENUINE(0x34), STORES,
     PARAMS(BYTES_PARAM("data", CUSTOMER_DATA, CUSTOMER_DATA, "16 bytes, in hex")),
     "store the user's 16 bytes"},
    {"remember", GENUINE(CODE_REMEMBER), STORES, PARAMS(BOOLEAN_PARAM("on", "true or false")),
     "store the settings of the native commands that follow"},
    {"set_data_lock", GENUINE(SET_DATA_LOCK), 0, PARAMS(LEVEL), "lock against changes"},
    {"save_data_lock", GENUINE(SAVE_DATA_LOCK), STORES, PARAMS(LEVEL), "set and store the lock"},
    {"flow_control_on", GENUINE(0x3A), 0,
     PARAMS(INTEGER_PARAM("full", 0, 80, "free bytes"),
            INTEGER_PARAM("empty", 0, 80, "used bytes")),
     "report a buffer that is nearly full or empty"},
    {"flow_control_off", GENUINE(0x3B), 0, NULL, "stop reporting on the buffer"},
    {"set_i2c_address", GENUINE(SET_I2C_ADDRESS), STORES,
     PARAMS(INTEGER_PARAM("address", 0, 254, "the even one, for writing")),
     "store the I2C address"},
    {"set_baud", SET_BAUD, STORES | NATIVE_RESETS, PARAMS(CHOICE_PARAM("baud", bauds, "the rate")),
     "store the baud rate; the config must follow"},

    {"set_color", ON(TRAIT_ADAFRUIT, 0xD0), STORES,
     PARAMS(INTEGER_PARAM("red", 0, 255, "its share"), INTEGER_PARAM("green", 0, 255, "its share"),
            INTEGER_PARAM("blue", 0, 255, "its share")),
     "store the backlight's colour"},
    {"set_size", ON(TRAIT_ADAFRUIT, 0xD1), STORES | NATIVE_RESETS,
     PARAMS(INTEGER_PARAM("columns", 8, 20, "of the LCD"),
            INTEGER_PARAM("rows", 1, 4, "of the LCD")),
     "store the LCD's size"},
    {0},
};

static uint8_t command_of(const struct native *native) {
    return native->code & UINT8_MAX;
}

static size_t answer_length(const struct native *native) {
    uint8_t command = command_of(native);
    if (command == READ_CUSTOMER_DATA)
        return CUSTOMER_DATA;
    return command == READ_VERSION || command == CODE_READ_MODULE_TYPE || command == POLL_KEYPAD;
}

bool matrixorbital_native_check(const void *state, const struct native *native,
                                const struct value *arguments, struct problem *problem) {
    const struct matrixorbital_module *module = &((const struct matrixorbital *)state)->module;
    uint8_t command = command_of(native);
    if (native->code >> 8 & ~module->traits)
        return problem_set(problem, PROBLEM_UNSUPPORTED, "model %s has no such command",
                           module->model);
    if (answer_length(native) && !module->answers)
        return problem_set(problem, PROBLEM_UNSUPPORTED, "the config says answers = false");
    if (command == WRITE_TEXT && memchr(arguments[0].bytes, CODE_ESCAPE, arguments[0].length))
        return problem_invalid(problem, "data: FE starts a command, and cannot be written");
    if (command == SET_STARTUP_SCREEN && arguments[0].length != module->columns * module->rows)
        return problem_invalid(problem, "data: expected %u bytes, one for every cell",
                               module->columns * module->rows);
    if (command == SET_I2C_ADDRESS && arguments[0].integer % 2)
        return problem_invalid(problem, "address: must be even");
    return lcd_check_argument(native, arguments, "column", module->columns, problem) &&
           lcd_check_argument(native, arguments, "row", module->rows, problem) &&
           lcd_check_argument(native, arguments, "output", module->outputs, problem);
}

static void native_put(const struct matrixorbital_module *module, const struct job *job,
                       struct exchange *exchange) {
    uint8_t command = command_of(job->native);
    bool output = command == CODE_OUTPUT_ON || command == CODE_OUTPUT_OFF;
    if (output && module->outputs_inverted)
        command = command == CODE_OUTPUT_ON ? CODE_OUTPUT_OFF : CODE_OUTPUT_ON;
    if (command != WRITE_TEXT)
        PUT_COMMAND(exchange, command);
    if (command == SET_DATA_LOCK || command == SAVE_DATA_LOCK)
        exchange_append(exchange, BYTES(0xF5, 0xA0));
    if (command == SET_BAUD)
        exchange_append(exchange, &baud_codes[job->arguments[0].integer], 1);
    else if (!output || module->numbers_outputs)
        lcd_put_arguments(job, exchange);
}

static void answer_decode(uint8_t command, const uint8_t *answer, size_t length,
                          struct fields *data) {
    char text[sizeof "F.F"] = {(char)(answer[0] & ~MORE_KEYS)};
    if (command == READ_CUSTOMER_DATA) {
        fields_put_bytes(data, "data", answer, length);
    } else if (command == READ_VERSION) {
        snprintf(text, sizeof text, "%X.%X", answer[0] >> 4, answer[0] & 0xF);
        fields_put_text(data, "version", text, strlen(text));
    } else if (command == POLL_KEYPAD) {
        fields_put_text(data, "key", text, strlen(text));
        fields_put_boolean(data, "more", answer[0] & MORE_KEYS);
    } else {
        fields_put_number(data, "type", answer[0]);
    }
}

static enum verdict answer_judge(void *state, struct dialog *dialog) {
    size_t length = dialog->exchange.expect;
    (void)state;
    if (length == CUSTOMER_DATA && dialog->expired && dialog->input_length == SERIAL_NUMBER)
        length = SERIAL_NUMBER;
    if (dialog->input_length < length)
        return VERDICT_WAIT;
    answer_decode(command_of(dialog->job.native), dialog->input, length, &dialog->data);
    dialog_consume(dialog, length);
    return VERDICT_OK;
}

/* Whether or not the command arrives, what it could change is in doubt. */
static void shadow_doubt(struct matrixorbital *adapter, const struct job *job) {
    uint8_t command = command_of(job->native);
    if (job->native->flags & NATIVE_DRAWS) {
        lcd_forget(&adapter->lcd);
        adapter->set.text_modes = false;
    }
    if (job->native->flags & NATIVE_SETS)
        adapter->overridden = true;
    if (command == CODE_AUTO_SCROLL_ON)
        adapter->set.scroll_stopped = false;
    if (command == CODE_REMEMBER)
        adapter->set.remembering |= job->arguments[0].integer;
}

bool matrixorbital_native_plan(struct matrixorbital *adapter, struct dialog *dialog) {
    const struct native *native = dialog->job.native;
    struct exchange *exchange = &dialog->exchange;
    usec_t work = native->flags & NATIVE_STORES ? STORE_TIME : 0;
    shadow_doubt(adapter, &dialog->job);
    native_put(&adapter->module, &dialog->job, exchange);
    if (answer_length(native))
        return exchange_expect(exchange, answer_length(native), MATRIXORBITAL_ANSWER_TIME,
                               answer_judge);
    if (native->flags & NATIVE_RESETS)
        return exchange_expect(exchange, 0, work, NULL);
    return matrixorbital_confirm(adapter, exchange, work, matrixorbital_confirmation_judge);
}
