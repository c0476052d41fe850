#include "protocols/superlcd/options.h"

#include <string.h>
#include <strings.h>

#define SEPARATORS " \t,"

enum { LAST_CELL_USE, LAST_CELL_SKIP };

const struct param superlcd_options[] = {
    [OPTION_COLUMNS] =
        OPTIONAL_INTEGER("columns", 8, SUPERLCD_MAX_COLUMNS, "20", "characters on a line"),
    [OPTION_LINE1_ADDRESS] = OPTIONAL_INTEGER(
        "line1_address", 0, 1, "0",
        "the location of the first cell. Try `1` if changes land one cell too far left"),
    [OPTION_LINE2_ADDRESS] = OPTIONAL_INTEGER("line2_address", 8, 128, NULL,
                                              "the location at which line 2 starts. Try `64` if "
                                              "changes to line 2 land in the wrong place",
                                              .implied = "after line 1"),
    [OPTION_LAST_CELL] = OPTIONAL_CHOICE("last_cell", CHOICES("use", "skip"), "use",
                                         "`skip` leaves the last cell of the text empty. Set it if "
                                         "a full line makes the screen scroll"),
    [OPTION_KEYS] =
        OPTIONAL_TEXT("keys", "pins with a button, each with its level when pressed: `pin0:low`"),
    [OPTION_OUTPUTS] = OPTIONAL_TEXT("outputs", "the pins that may be driven: `2 5`, or `none`",
                                     .implied = "all but `keys`"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};

typedef bool word_parse_fn(const char *word, struct superlcd_module *module,
                           struct problem *problem);

static bool key_parse(const char *word, struct superlcd_module *module, struct problem *problem) {
    struct superlcd_keys *keys = &module->keys;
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

static bool output_parse(const char *word, struct superlcd_module *module,
                         struct problem *problem) {
    const char *digit = strncasecmp(word, "pin", 3) == 0 ? word + 3 : word;
    unsigned pin = (unsigned)(digit[0] - '0');
    if (pin >= SUPERLCD_PINS || digit[1])
        return problem_invalid(problem, "outputs: \"%s\" is not a pin from 0 to 7", word);
    if (module->keys.mask >> pin & 1)
        return problem_invalid(problem, "outputs: pin %u has a button, by the option keys", pin);
    module->outputs |= 1U << pin;
    return true;
}

static bool words_parse(const char *text, word_parse_fn *parse, struct superlcd_module *module,
                        struct problem *problem) {
    if (!text || strcasecmp(text, "none") == 0)
        return true;

    AUTO_FREE char *words = must_copy_text(text);
    char *rest = words;
    for (char *word; (word = strtok_r(rest, SEPARATORS, &rest));)
        if (!parse(word, module, problem))
            return false;
    return true;
}

bool superlcd_options_read(const struct setup *setup, struct superlcd_module *module,
                           struct problem *problem) {
    const struct value *options = setup->options, *address = &options[OPTION_LINE2_ADDRESS];
    unsigned columns = (unsigned)options[OPTION_COLUMNS].integer;
    unsigned top = (unsigned)options[OPTION_LINE1_ADDRESS].integer, after_top = top + columns;
    *module = (struct superlcd_module){
        .columns = columns,
        .line_addresses = {top, address->given ? (unsigned)address->integer : after_top},
        .skips_last_cell = options[OPTION_LAST_CELL].integer == LAST_CELL_SKIP,
        .lists_outputs = options[OPTION_OUTPUTS].given,
    };
    if (module->line_addresses[1] < after_top)
        return problem_invalid(problem, "line2_address: %u is within line 1; it must be %u or more",
                               module->line_addresses[1], after_top);
    if (!words_parse(options[OPTION_KEYS].text, key_parse, module, problem))
        return false;
    if (!module->lists_outputs)
        module->outputs = (uint8_t)~module->keys.mask;
    return words_parse(options[OPTION_OUTPUTS].text, output_parse, module, problem);
}
