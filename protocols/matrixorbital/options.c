#include "protocols/matrixorbital/options.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { ADAFRUIT_MAX_COLUMNS = 20 };

static const char *const model_names[] = {"lk", "vk", "lcd", "vfd", "adafruit", NULL};

static const struct {
    unsigned traits, columns, rows, outputs;
    enum charset_id charset;
} models[] = {
    {TRAIT_GENUINE | TRAIT_LCD | TRAIT_KEYPAD, 20, 4, 6, CHARSET_A00},
    {TRAIT_GENUINE | TRAIT_VFD | TRAIT_KEYPAD, 20, 4, 6, CHARSET_ASCII},
    {TRAIT_GENUINE | TRAIT_LCD, 20, 4, 1, CHARSET_A00},
    {TRAIT_GENUINE | TRAIT_VFD, 20, 4, 1, CHARSET_ASCII},
    {TRAIT_ADAFRUIT | TRAIT_LCD, 16, 2, 4, CHARSET_A00},
};

const struct param matrixorbital_options[] = {
    [OPTION_MODEL] = OPTIONAL_CHOICE(
        "model", model_names, "lk",
        "how the part number starts: `lk` is an LCD with a keypad, and `vk` a VFD with one"),
    [OPTION_COLUMNS] = OPTIONAL_INTEGER("columns", 8, 40, NULL,
                                        "characters in a row; the backpack drives at most 20",
                                        .implied = "20; the backpack 16"),
    [OPTION_ROWS] =
        OPTIONAL_INTEGER("rows", 1, 4, NULL, "rows of characters", .implied = "4; the backpack 2"),
    [OPTION_CHARSET] = OPTIONAL_CHOICE("charset", charset_names, NULL,
                                       "the ROM: see [character sets](hd44780.md#character-sets)",
                                       .implied = "`a00`; a VFD `ascii`"),
    [OPTION_KEYS] = OPTIONAL_TEXT(
        "keys",
        "the letters, `A` to `Y`, that the keys send, each with or without `:NAME`; or `none`",
        .implied = "all 25"),
    [OPTION_OUTPUTS] =
        OPTIONAL_INTEGER("outputs", 0, MATRIXORBITAL_MAX_OUTPUTS, NULL, "how many the module has",
                         .implied = "6 with a keypad, else 1; the backpack 4"),
    [OPTION_OUTPUTS_INVERTED] = OPTIONAL_BOOLEAN(
        "outputs_inverted", NULL, "set it if the outputs do the opposite of what they are told"),
    [OPTION_BRIGHTNESS_INVERTED] = OPTIONAL_BOOLEAN(
        "brightness_inverted", NULL, "set it if a VFD gets dimmer as `brightness` rises"),
    [OPTION_ANSWERS] = OPTIONAL_BOOLEAN(
        "answers", "true",
        "`false` expects nothing from the module, as when its Tx is not connected"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};

/* `word` is LETTER or LETTER:NAME, and `length` bytes long. */
static bool key_add(struct matrixorbital_module *module, const char *word, size_t length,
                    struct problem *problem) {
    size_t count = strlen(module->key_letters);
    char letter = (char)toupper((unsigned char)word[0]);
    bool named = length > 2 && word[1] == ':';
    const char *name = named ? word + 2 : word;
    size_t name_length = named ? length - 2 : 1;

    if (letter < 'A' || letter >= 'A' + MATRIXORBITAL_KEYS || (!named && length > 1) ||
        name_length >= MAX_LABEL || strspn(name, LABEL_CHARACTERS) != name_length)
        return problem_invalid(problem,
                               "keys: \"%.*s\" is not a letter from A to Y, with or without a "
                               "name of up to %d letters, digits, _ and -, as in B:up",
                               (int)length, word, MAX_LABEL - 1);
    for (size_t i = 0; i < count; i++)
        if (module->key_letters[i] == letter ||
            (strlen(module->key_names[i]) == name_length &&
             strncasecmp(module->key_names[i], name, name_length) == 0))
            return problem_invalid(problem, "keys: \"%.*s\" repeats a letter or a name",
                                   (int)length, word);
    module->key_letters[count] = letter;
    snprintf(module->key_names[count], MAX_LABEL, "%.*s", (int)name_length, name);
    return true;
}

static bool keys_describe(struct matrixorbital_module *module, const char *list,
                          struct problem *problem) {
    bool keypad = module->traits & TRAIT_KEYPAD;
    if (!list)
        list = keypad ? "A B C D E F G H I J K L M N O P Q R S T U V W X Y" : "none";
    if (strcasecmp(list, "none") == 0)
        return true;
    if (!keypad)
        return problem_invalid(problem, "keys: model %s has no keypad; lk and vk have one",
                               module->model);
    while (*(list += strspn(list, " \t,"))) {
        size_t length = strcspn(list, " \t,");
        if (!key_add(module, list, length, problem))
            return false;
        list += length;
    }
    return true;
}

static unsigned given_or(const struct value *value, unsigned fallback) {
    return value->given ? (unsigned)value->integer : fallback;
}

bool matrixorbital_options_read(const struct setup *setup, struct matrixorbital_module *module,
                                struct problem *problem) {
    const struct value *options = setup->options;
    long model = options[OPTION_MODEL].integer;
    unsigned traits = models[model].traits;
    unsigned outputs = given_or(&options[OPTION_OUTPUTS], models[model].outputs);
    *module = (struct matrixorbital_module){
        .model = model_names[model],
        .traits = traits,
        .columns = given_or(&options[OPTION_COLUMNS], models[model].columns),
        .rows = given_or(&options[OPTION_ROWS], models[model].rows),
        .outputs = outputs,
        .numbers_outputs = outputs > 1 || traits & (TRAIT_KEYPAD | TRAIT_ADAFRUIT),
        .outputs_inverted = options[OPTION_OUTPUTS_INVERTED].integer,
        .brightness_inverted = options[OPTION_BRIGHTNESS_INVERTED].integer,
        .answers = options[OPTION_ANSWERS].integer && traits & TRAIT_GENUINE,
        .charset = charsets[given_or(&options[OPTION_CHARSET], models[model].charset)],
    };
    if (traits & TRAIT_ADAFRUIT && module->columns > ADAFRUIT_MAX_COLUMNS)
        return problem_invalid(problem, "columns: the Adafruit backpack drives at most %d",
                               ADAFRUIT_MAX_COLUMNS);
    return keys_describe(module, options[OPTION_KEYS].text, problem);
}
