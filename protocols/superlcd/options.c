#include "protocols/superlcd/options.h"

#include <string.h>
#include <strings.h>

#define SEPARATORS " \t,"

enum { LAST_CELL_USE, LAST_CELL_SKIP };

const struct param superlcd_options[] = {
    [OPTION_COLUMNS] =
        OPTIONAL_INTEGER("columns", 8, SUPERLCD_MAX_COLUMNS, "20", "characters on a line"),
    [OPTION_LINE2_ADDRESS] = OPTIONAL_INTEGER("line2_address", 8, 128, NULL,
                                              "the location at which line 2 starts. Try `64` if "
                                              "changes to line 2 land in the wrong place",
                                              .implied = "`columns`"),
    [OPTION_LAST_CELL] = OPTIONAL_CHOICE("last_cell", CHOICES("use", "skip"), "use",
                                         "`skip` leaves the last cell of the text empty. Set it if "
                                         "a full line makes the screen scroll"),
    [OPTION_KEYS] =
        OPTIONAL_TEXT("keys", "pins with a button, each with its level when pressed: `pin0:low`"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};

static bool key_parse(const char *word, struct superlcd_keys *keys, struct problem *problem) {
    bool named = strncasecmp(word, "pin", 3) == 0 && word[3] >= '0' && word[3] <= '7';
    bool low = named && strcasecmp(word + 4, ":low") == 0;
    bool high = named && strcasecmp(word + 4, ":high") == 0;
    if (!low && !high)
        return problem_invalid(problem,
                               "keys: \"%s\" is not a pin from pin0 to pin7 with its level when "
                               "pressed, such as pin0:low or pin3:high",
                               word);

    unsigned pin = (unsigned)(word[3] - '0');
    if (keys->mask >> pin & 1)
        return problem_invalid(problem, "keys: pin%u is given twice", pin);
    keys->pins[keys->count++] = (uint8_t)pin;
    keys->mask |= 1U << pin;
    keys->active_low |= (unsigned)low << pin;
    return true;
}

static bool keys_parse(const char *text, struct superlcd_keys *keys, struct problem *problem) {
    if (!text || strcasecmp(text, "none") == 0)
        return true;

    AUTO_FREE char *words = must_copy_text(text);
    char *rest = words;
    for (char *word; (word = strtok_r(rest, SEPARATORS, &rest));)
        if (!key_parse(word, keys, problem))
            return false;
    return true;
}

bool superlcd_options_read(const struct setup *setup, struct superlcd_module *module,
                           struct problem *problem) {
    const struct value *options = setup->options, *address = &options[OPTION_LINE2_ADDRESS];
    unsigned columns = (unsigned)options[OPTION_COLUMNS].integer;
    *module = (struct superlcd_module){
        .columns = columns,
        .line2_address = address->given ? (unsigned)address->integer : columns,
        .skips_last_cell = options[OPTION_LAST_CELL].integer == LAST_CELL_SKIP,
    };
    if (module->line2_address < columns)
        return problem_invalid(problem, "line2_address: %u is within line 1; it must be %u or more",
                               module->line2_address, columns);
    return keys_parse(options[OPTION_KEYS].text, &module->keys, problem);
}
