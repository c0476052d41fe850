#include "protocols/registry.h"

#include <strings.h>

#define EACH_PROTOCOL(X)                                                                           \
    X(superlcd)                                                                                    \
    X(dca2x16)                                                                                     \
    X(mca2x16)                                                                                     \
    X(bifc)                                                                                        \
    X(ks480)                                                                                       \
    X(matrixorbital)                                                                               \
    X(crystalfontz)                                                                                \
    X(hd44780)                                                                                     \
    X(ht16k33)                                                                                     \
    X(max7219)

#define DECLARE(name) extern const struct protocol name##_protocol;
#define ADDRESS(name) &name##_protocol,

EACH_PROTOCOL(DECLARE)

const struct protocol *const protocols[] = {EACH_PROTOCOL(ADDRESS) NULL};

/* A config can name these, but the daemon draws no text on their dots yet. */
DECLARE(ssd1306)
DECLARE(sh1106)
static const struct protocol *const unlisted[] = {&ssd1306_protocol, &sh1106_protocol};

const struct protocol *protocol_find(const char *name, struct problem *problem) {
    const char *names[COUNT_OF(protocols)] = {0};
    for (size_t i = 0; protocols[i]; i++) {
        if (strcasecmp(protocols[i]->name, name) == 0)
            return protocols[i];
        names[i] = protocols[i]->name;
    }
    for (size_t i = 0; i < COUNT_OF(unlisted); i++)
        if (strcasecmp(unlisted[i]->name, name) == 0)
            return unlisted[i];
    problem_unknown(problem, "protocol", name, names);
    return NULL;
}
