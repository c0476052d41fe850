#include "protocols/superlcd/keys.h"

#include <string.h>
#include <strings.h>

#define SEPARATORS " \t,"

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

bool superlcd_keys_parse(const char *text, struct superlcd_keys *keys, struct problem *problem) {
    *keys = (struct superlcd_keys){0};
    if (!text || strcasecmp(text, "none") == 0)
        return true;

    AUTO_FREE char *words = must_copy_text(text);
    char *rest = words;
    for (char *word; (word = strtok_r(rest, SEPARATORS, &rest));)
        if (!key_parse(word, keys, problem))
            return false;
    return true;
}
