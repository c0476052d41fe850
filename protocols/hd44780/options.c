#include "protocols/hd44780/options.h"

enum {
    OPTION_COLUMNS,
    OPTION_ROWS,
    OPTION_BACKPACK,
    OPTION_CHARSET,
    OPTION_READ_BACK,
    OPTION_REFRESH,
};

enum { MAX_FOLDED_COLUMNS = 20 };

static const char *const backpack_names[] = {"ywrobot", "lcm1602", "mjkdz", "lcdxio", NULL};

static const struct hd44780_pins backpacks[] = {
    {.rs = 0x01, .rw = 0x02, .enable = 0x04, .backlight = 0x08, .data_shift = 4},
    {.rs = 0x01,
     .rw = 0x02,
     .enable = 0x04,
     .backlight = 0x08,
     .data_shift = 4,
     .lit_when_low = true},
    {.rs = 0x40, .rw = 0x20, .enable = 0x10, .backlight = 0x80, .lit_when_low = true},
    {.rs = 0x10, .rw = 0x20, .enable = 0x40, .backlight = 0x80, .lit_when_low = true},
};

const struct param hd44780_options[] = {
    {"columns", PARAM_INTEGER, .min = 8, .max = 40, .fallback = "16",
     .help = "characters in a row"},
    {"rows", PARAM_INTEGER, .min = 1, .max = 4, .fallback = "2", .help = "rows of characters"},
    {"backpack", PARAM_CHOICE, .choices = backpack_names, .fallback = "ywrobot",
     .help = "how the PCF8574 is wired to the LCD"},
    {"charset", PARAM_CHOICE, .choices = charset_names, .fallback = "a00",
     .help = "the controller's ROM"},
    {"read_back", PARAM_BOOLEAN, .fallback = "true", .help = "false never raises R/W"},
    {"refresh", PARAM_NUMBER, .min = 0, .max = 86400, .fallback = "60",
     .help = "seconds between repaints"},
    {0},
};

bool hd44780_describe(const struct setup *setup, struct hd44780_module *module,
                      struct problem *problem) {
    const struct value *options = setup->options;
    *module = (struct hd44780_module){
        .pins = backpacks[options[OPTION_BACKPACK].integer],
        .columns = options[OPTION_COLUMNS].integer,
        .rows = options[OPTION_ROWS].integer,
        .charset = charsets[options[OPTION_CHARSET].integer],
        .read_back = options[OPTION_READ_BACK].integer,
        .refresh = (usec_t)(options[OPTION_REFRESH].number * SECOND),
    };
    if (module->rows > 2 && module->columns > MAX_FOLDED_COLUMNS)
        return problem_invalid(problem, "columns: one controller drives at most %d in %u rows",
                               MAX_FOLDED_COLUMNS, module->rows);
    return true;
}
