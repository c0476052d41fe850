/* Every packet command. A packet's data is the command's arguments, in order. */
#include "protocols/common/lcd_natives.h"
#include "protocols/crystalfontz/adapter.h"

#define STORE_TIME (1500 * MSEC)
#define BOOT_TIME (2 * SECOND)

/* A native's code is its command, the models that lack it, and which power action it is. */
#define NOT_ON(families, command) ((families) << 8 | (command))
#define POWER(action) ((action) << 16 | CFA_POWER)
#define WIDE (CFA631 | CFA635)

#define COLUMN INTEGER_PARAM("column", 0, 19, "counted from 0 at the left")
#define ROW INTEGER_PARAM("row", 0, 3, "counted from 0 at the top")
#define FANS INTEGER_PARAM("fans", 0, 15, "a bit for each fan")
#define FAN_POWER(number) INTEGER_PARAM("fan" #number, 0, 100, "its power, in percent")
#define SIXTEEN_BYTES PARAMS(BYTES_PARAM("data", 16, 16, "16 bytes, in hex"))

enum { REBOOT, RESET_HOST, POWER_OFF_HOST };
enum { DRAWS = NATIVE_DRAWS, READS = NATIVE_REPEATABLE, LAST_PLAIN_GPIO = 4 };
enum { LIVE_ITEM = 6, DRIVE_BITS = 7, RESERVED_DRIVE = 6 };

static const uint8_t power_keys[][3] = {{8, 18, 99}, {12, 28, 97}, {3, 11, 95}};

const struct native crystalfontz_natives[] = {
    {"ping", CFA_PING, READS,
     PARAMS(OPTIONAL_PARAM(PARAM_BYTES, "data", 0, 16, NULL, "the bytes to send")), "echo data"},
    {"read_version", CFA_READ_VERSION, READS, NULL, "the model, hardware and firmware"},
    {"write_flash", CFA_WRITE_FLASH, NATIVE_STORES, SIXTEEN_BYTES, "store the user's 16 bytes"},
    {"read_flash", CFA_READ_FLASH, READS, NULL, "the user's 16 bytes"},
    {"store_boot_state", CFA_STORE_BOOT_STATE, NATIVE_STORES, NULL,
     "start with the present text and settings"},
    {"reboot", POWER(REBOOT), NATIVE_RESETS, NULL, "restart the module"},
    {"reset_host", POWER(RESET_HOST), NATIVE_RESETS, NULL, "pulse the host's reset line"},
    {"power_off_host", POWER(POWER_OFF_HOST), NATIVE_RESETS, NULL, "pulse the host's power switch"},
    {"clear", CFA_CLEAR, DRAWS, NULL, "clear the screen"},
    {"set_line1", NOT_ON(WIDE, CFA_SET_LINE_1), DRAWS, SIXTEEN_BYTES, "write the first row"},
    {"set_line2", NOT_ON(WIDE, CFA_SET_LINE_2), DRAWS, SIXTEEN_BYTES, "write the second row"},
    {"define_character", CFA_DEFINE_CHARACTER, DRAWS,
     PARAMS(INTEGER_PARAM("slot", 0, CHARSET_SLOTS - 1, "which of the eight characters"),
            BYTES_PARAM("rows", CHARSET_ROWS, CHARSET_ROWS, "dots, from the top")),
     "define a character"},
    {"read_memory", CFA_READ_MEMORY, READS,
     PARAMS(INTEGER_PARAM("address", 0x40, 0xFF,
                          "0x40 on for the characters, 0x80 on for the screen")),
     "eight bytes of the LCD's characters or screen"},
    {"set_cursor", CFA_SET_CURSOR, DRAWS, PARAMS(COLUMN, ROW), "move the cursor"},
    {"set_cursor_style", CFA_SET_CURSOR_STYLE, DRAWS,
     PARAMS(INTEGER_PARAM("style", 0, 4, "0 for none")), "choose the cursor's shape"},
    {"set_contrast", CFA_SET_CONTRAST, NATIVE_SETS,
     PARAMS(INTEGER_PARAM("contrast", 0, 255, "the level"),
            OPTIONAL_INTEGER("fine", 0, 255, NULL, "on the CFA533, a finer level in its place")),
     "set the contrast"},
    {"set_backlight", CFA_SET_BACKLIGHT, NATIVE_SETS,
     PARAMS(INTEGER_PARAM("level", 0, 100, "the level"),
            OPTIONAL_INTEGER("keypad", 0, 100, NULL, "its own level")),
     "set the backlight, and the keypad's if it is to differ"},
    {"set_fan_reporting", NOT_ON(CFA533, CFA_REPORT_FANS), 0, PARAMS(FANS),
     "which fans report their speed"},
    {"set_fan_power", NOT_ON(CFA533, CFA_SET_FAN_POWER), 0,
     PARAMS(FAN_POWER(1), FAN_POWER(2), FAN_POWER(3), FAN_POWER(4)), "set each fan's power"},
    {"read_dow_device", CFA_READ_DOW_DEVICE, READS,
     PARAMS(INTEGER_PARAM("index", 0, 31, "on the 1-Wire bus")), "the ROM id of a 1-Wire device"},
    {"set_temperature_reporting", CFA_REPORT_TEMPERATURES, 0,
     PARAMS(BYTES_PARAM("probes", 4, 4, "a bit for each probe")), "choose the probes that report"},
    {"dow_transaction", CFA_DOW_TRANSACTION, 0,
     PARAMS(INTEGER_PARAM("index", 0, 32, "on the 1-Wire bus"),
            INTEGER_PARAM("read", 0, 14, "how many bytes"),
            OPTIONAL_PARAM(PARAM_BYTES, "data", 0, 14, NULL, "the bytes to send")),
     "write to a 1-Wire device, then read"},
    {"set_live_display", NOT_ON(WIDE, CFA_SET_LIVE_DISPLAY), DRAWS,
     PARAMS(INTEGER_PARAM("slot", 0, 7, "which of the eight live items"),
            BYTES_PARAM("item", 1, 6, "its kind, source and place")),
     "let the module show a fan or a probe"},
    {"send_to_controller", CFA_SEND_TO_CONTROLLER, DRAWS,
     PARAMS(CHOICE_PARAM("register", CHOICES("data", "control", "extended"), "which one"),
            INTEGER_PARAM("byte", 0, 255, "what to send")),
     "a byte for the LCD's controller"},
    {"set_key_reporting", CFA_REPORT_KEYS, 0,
     PARAMS(INTEGER_PARAM("press", 0, 63, "a bit for each key"),
            INTEGER_PARAM("release", 0, 63, "a bit for each key")),
     "choose the keys that report"},
    {"read_keypad", CFA_READ_KEYPAD, 0, NULL, "the keys that are down, or changed since last time"},
    {"set_fan_fail_safe", NOT_ON(CFA533, CFA_SET_FAN_FAIL_SAFE), 0,
     PARAMS(FANS, INTEGER_PARAM("eighths", 1, 255, "the time, in eighths of a second")),
     "run fans at full power when none is set for so many eighths of a second"},
    {"set_fan_filter", NOT_ON(CFA533, CFA_SET_FAN_FILTER), 0,
     PARAMS(BYTES_PARAM("delays", 4, 4, "one for each fan")),
     "how long each tachometer is ignored after a pulse"},
    {"read_fan_power", NOT_ON(CFA533, CFA_READ_FAN_POWER), READS, NULL,
     "each fan's power, and the fail-safe mask"},
    {"set_atx", CFA_SET_ATX, 0,
     PARAMS(INTEGER_PARAM("functions", 0, 255, "a mask"),
            OPTIONAL_INTEGER("pulse", 1, 255, NULL, "its length, in 1/32 s")),
     "act as the host's power and reset switches"},
    {"set_watchdog", CFA_SET_WATCHDOG, 0,
     PARAMS(INTEGER_PARAM("seconds", 0, 255, "the time until the reset")),
     "reset the host unless this comes again in time; 0 stops it"},
    {"read_status", CFA_READ_STATUS, READS, NULL, "reporting masks and settings"},
    {"write", CFA_WRITE, DRAWS,
     PARAMS(COLUMN, ROW, BYTES_PARAM("data", 1, 20, "character codes, in hex")),
     "write character codes"},
    {"set_key_legends", NOT_ON(CFA533 | CFA633 | CFA635, CFA_SET_KEY_LEGENDS), DRAWS,
     PARAMS(INTEGER_PARAM("show", 0, 1, "1 or 0"),
            OPTIONAL_PARAM(PARAM_BYTES, "legends", 4, 4, NULL, "a code for each key")),
     "symbols beside the four keys"},
    {"set_baud", CFA_SET_BAUD, NATIVE_RESETS,
     PARAMS(CHOICE_PARAM("baud", CHOICES("19200", "115200"), "the rate")),
     "change the baud rate until the next restart; the config must follow"},
    {"set_gpio", CFA_SET_GPIO, NATIVE_SETS,
     PARAMS(INTEGER_PARAM("pin", 0, 12, "its number"),
            INTEGER_PARAM("duty", 0, 100, "the share of time that it is high, in percent"),
            OPTIONAL_INTEGER("mode", 0, 15, NULL, "its function and drive")),
     "set a pin or an LED, and its function and drive"},
    {"read_gpio", CFA_READ_GPIO, 0, PARAMS(INTEGER_PARAM("pin", 0, LAST_PLAIN_GPIO, "its number")),
     "a pin's level, its edges since last time, and its setup"},
    {0},
};

static uint8_t command_of(const struct native *native) {
    return native->code & UINT8_MAX;
}

static bool combination_check(const struct crystalfontz_module *module, uint8_t command,
                              const struct value *arguments, struct problem *problem) {
    if (command == CFA_WRITE && arguments[0].integer + arguments[2].length > module->columns)
        return problem_invalid(problem, "data: goes past the last of the %u columns",
                               module->columns);
    if (command == CFA_SET_CONTRAST && arguments[1].given && module->family != CFA533)
        return problem_invalid(problem, "fine: only the CFA533 takes it");
    if (command == CFA_SET_LIVE_DISPLAY && arguments[1].length != 1 &&
        arguments[1].length != LIVE_ITEM)
        return problem_invalid(problem, "item: must be 1 byte, or %d", LIVE_ITEM);
    if (command == CFA_SET_GPIO && (arguments[2].integer & DRIVE_BITS) == RESERVED_DRIVE)
        return problem_invalid(problem, "mode: drive %d is reserved", RESERVED_DRIVE);
    return true;
}

/* What only some firmware refuses is left to the module. */
bool crystalfontz_native_check(const void *state, const struct native *native,
                               const struct value *arguments, struct problem *problem) {
    const struct crystalfontz_module *module = &((const struct crystalfontz *)state)->module;
    unsigned max_pin = module->family == CFA635 ? UINT8_MAX : LAST_PLAIN_GPIO;
    unsigned max_contrast = module->family & WIDE ? UINT8_MAX : module->max_contrast;
    if (native->code >> 8 & module->family)
        return problem_set(problem, PROBLEM_UNSUPPORTED, "the %s has no such command",
                           module->name);
    return combination_check(module, command_of(native), arguments, problem) &&
           lcd_check_argument(native, arguments, "style", module->family == CFA533 ? 3 : 4,
                              problem) &&
           lcd_check_argument(native, arguments, "column", module->columns - 1, problem) &&
           lcd_check_argument(native, arguments, "row", module->rows - 1, problem) &&
           lcd_check_argument(native, arguments, "contrast", max_contrast, problem) &&
           lcd_check_argument(native, arguments, "pin", max_pin, problem);
}

/* The answers whose bytes are numbers, after `skip` that repeat the question. */
static const struct {
    uint8_t command, skip;
    const char *const *names;
} numeric_answers[] = {
    {CFA_READ_KEYPAD, 0, CHOICES("down", "pressed", "released")},
    {CFA_READ_FAN_POWER, 0, CHOICES("fan1", "fan2", "fan3", "fan4", "fail_safe")},
    {CFA_READ_GPIO, 1, CHOICES("state", "duty", "mode")},
};

static void answer_decode(uint8_t command, const struct packet *answer, struct fields *data) {
    for (size_t i = 0; i < COUNT_OF(numeric_answers); i++) {
        size_t skip = numeric_answers[i].skip;
        const char *const *names = numeric_answers[i].names;
        if (numeric_answers[i].command != command)
            continue;
        for (size_t at = 0; names[at] && skip + at < answer->length; at++)
            fields_put_number(data, names[at], answer->data[skip + at]);
        return;
    }
    size_t skip = command == CFA_READ_MEMORY || command == CFA_READ_DOW_DEVICE ||
                  command == CFA_DOW_TRANSACTION;
    size_t printable = 0;
    while (printable < answer->length && answer->data[printable] - 0x20U < 0x5F)
        printable++;
    if (command == CFA_READ_VERSION)
        fields_put_text(data, "version", (const char *)answer->data, printable);
    else if (answer->length > skip)
        fields_put_bytes(data, "data", answer->data + skip, answer->length - skip);
}

static enum verdict native_judge(void *state, struct dialog *dialog) {
    uint8_t command = command_of(dialog->job.native);
    struct packet answer;
    enum verdict verdict = crystalfontz_hear(state, dialog, &answer);
    if (verdict != VERDICT_OK)
        return verdict;
    answer_decode(command, &answer, &dialog->data);
    if (command == CFA_POWER)
        dialog->exchange.pause = BOOT_TIME;
    return verdict;
}

bool crystalfontz_native_plan(struct crystalfontz *adapter, struct dialog *dialog) {
    const struct native *native = dialog->job.native;
    struct exchange data = {0};
    if (dialog->step == 1 && command_of(native) == CFA_STORE_BOOT_STATE && adapter->canary_is_spare)
        return crystalfontz_canary_plan(dialog);
    if (dialog->step == 1 && command_of(native) == CFA_SET_KEY_LEGENDS)
        return crystalfontz_canary_adopt_plan(&dialog->exchange);
    if (dialog->step > 0)
        return false;
    if (native->flags & NATIVE_DRAWS) {
        lcd_forget(&adapter->lcd);
        adapter->set.cursor_hidden = false;
        adapter->set.overlays_stopped = 0;
    }
    if (command_of(native) == CFA_POWER)
        exchange_append(&data, power_keys[native->code >> 16], sizeof power_keys[0]);
    lcd_put_arguments(&dialog->job, &data);
    crystalfontz_ask(&dialog->exchange, command_of(native), data.bytes, data.length,
                     PACKET_MAX_DATA, native_judge);
    if (native->flags & NATIVE_STORES)
        dialog->exchange.wait = STORE_TIME;
    return true;
}
