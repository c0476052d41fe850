#include "protocols/core/emulation/cable_quirks.h"

#include <string.h>

#include "protocols/core/param.h"

#define BLANKS " \t"

enum { QUIRK_DELAY, QUIRK_STRAY_ZERO, QUIRK_REFUSES, QUIRK_REFUSAL };

static const struct param table[] = {
    [QUIRK_DELAY] = {.name = "delay", .type = PARAM_NUMBER, .max = 10},
    [QUIRK_STRAY_ZERO] = {.name = "stray_zero", .type = PARAM_BOOLEAN},
    [QUIRK_REFUSES] = {.name = "refuses", .type = PARAM_BYTES, .max = MAX_QUIRK_BYTES},
    [QUIRK_REFUSAL] = {.name = "refusal", .type = PARAM_BYTES, .max = MAX_QUIRK_BYTES},
    {0},
};

static struct quirk_bytes bytes_of(const struct value *value) {
    struct quirk_bytes bytes = {.length = value->length};
    if (value->length)
        memcpy(bytes.bytes, value->bytes, value->length);
    return bytes;
}

static bool take_word(char *word, size_t length, struct value *values, struct problem *problem) {
    AUTO_FREE char *name = must_format("%.*s", (int)strcspn(word, "=" BLANKS), word);
    AUTO_FREE char *whole = must_format("%.*s", (int)length, word);
    if (params_find(table, name) < 0)
        return true;
    memset(word, ' ', length);
    return values_set_list(table, values, "quirk", whole, problem);
}

bool cable_quirks_take(char *list, struct cable_quirks *quirks, struct problem *problem) {
    struct value *values = values_new(table);
    bool valid = true;
    for (size_t length; valid && *(list += strspn(list, BLANKS)); list += length) {
        length = strcspn(list, BLANKS);
        valid = take_word(list, length, values, problem);
    }
    *quirks = (struct cable_quirks){
        .delay = value_duration(&values[QUIRK_DELAY]),
        .stray_zero = values[QUIRK_STRAY_ZERO].integer,
        .refuses = bytes_of(&values[QUIRK_REFUSES]),
        .refusal = bytes_of(&values[QUIRK_REFUSAL]),
    };
    values_free(table, values);
    return valid;
}

bool cable_quirks_refuse(const struct cable_quirks *quirks, const uint8_t *bytes, size_t length) {
    return quirks->refuses.length &&
           memmem(bytes, length, quirks->refuses.bytes, quirks->refuses.length);
}
