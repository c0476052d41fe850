#include "protocols/hd44780/options.h"

enum { MAX_FOLDED_COLUMNS = 20, HALVED_COLUMNS = 16 };

static const char *const backpack_names[] = {"ywrobot",  "lcm1602",        "mjkdz", "lcdxio",
                                             "adafruit", "adafruit_plate", NULL};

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
    {.rs = 0x02, .enable = 0x04, .backlight = 0x80, .data_shift = 3, .expander = EXPANDER_MCP23008},
    {.rs = 0x80,
     .rw = 0x40,
     .enable = 0x20,
     .backlight = 0x01,
     .data_shift = 1,
     .data_reversed = true,
     .lit_when_low = true,
     .expander = EXPANDER_MCP23017},
};

const struct param hd44780_options[] = {
    [OPTION_COLUMNS] = OPTIONAL_INTEGER("columns", 8, 40, "16",
                                        "characters in a row; at most 20 with more than 2 rows"),
    [OPTION_ROWS] = OPTIONAL_INTEGER("rows", 1, 4, "2", "rows of characters"),
    [OPTION_HALVES] = OPTIONAL_BOOLEAN(
        "halves", NULL,
        "whether a 16x1 is wired as two lines of 8, as most are. Saying so spares bytes",
        .implied = "writes for both kinds"),
    [OPTION_BACKPACK] =
        OPTIONAL_CHOICE("backpack", backpack_names, "ywrobot",
                        "which chip it has, and how that is [wired](#wiring) to the LCD"),
    [OPTION_CHARSET] =
        OPTIONAL_CHOICE("charset", charset_names, "a00", "the controller's [ROM](#character-sets)"),
    [OPTION_READ_BACK] = OPTIONAL_BOOLEAN("read_back", "true", "`false` never raises R/W"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};

static bool halves_read(const struct value *halves, struct hd44780_module *module,
                        struct problem *problem) {
    if (module->columns != HALVED_COLUMNS || module->rows != 1)
        return !halves->given ||
               problem_invalid(problem, "halves: only for columns = 16 with rows = 1");
    if (!halves->given)
        module->right_half = HALF_IN_EITHER;
    else if (halves->integer)
        module->right_half = HALF_IN_LINE_2;
    return true;
}

int hd44780_usual_address(const struct value *options) {
    bool is_pcf = backpacks[options[OPTION_BACKPACK].integer].expander == EXPANDER_PCF8574;
    return is_pcf ? PCF_USUAL_ADDRESS : MCP_FIRST_ADDRESS;
}

bool hd44780_options_read(const struct setup *setup, struct hd44780_module *module,
                          struct problem *problem) {
    const struct value *options = setup->options;
    *module = (struct hd44780_module){
        .pins = backpacks[options[OPTION_BACKPACK].integer],
        .columns = options[OPTION_COLUMNS].integer,
        .rows = options[OPTION_ROWS].integer,
        .charset = charsets[options[OPTION_CHARSET].integer],
        .read_back = options[OPTION_READ_BACK].integer,
    };
    if (module->pins.expander != EXPANDER_PCF8574) {
        module->read_back = false;
        if (setup->address > MCP_LAST_ADDRESS)
            return problem_invalid(problem, "address: this backpack has one from 0x%X to 0x%X",
                                   MCP_FIRST_ADDRESS, MCP_LAST_ADDRESS);
    }
    if (module->rows > 2 && module->columns > MAX_FOLDED_COLUMNS)
        return problem_invalid(problem, "columns: one controller drives at most %d in %u rows",
                               MAX_FOLDED_COLUMNS, module->rows);
    return halves_read(&options[OPTION_HALVES], module, problem);
}
