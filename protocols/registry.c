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
    X(ssd1306)                                                                                     \
    X(sh1106)                                                                                      \
    X(ht16k33)                                                                                     \
    X(max7219)                                                                                     \
    X(tm1637)

#define DECLARE(name) extern const struct protocol name##_protocol;
#define ADDRESS(name) &name##_protocol,

EACH_PROTOCOL(DECLARE)

const struct protocol *const protocols[] = {EACH_PROTOCOL(ADDRESS) NULL};

const struct protocol *protocol_find(const char *name, struct problem *problem) {
    const char *names[COUNT_OF(protocols)] = {0};
    for (size_t i = 0; protocols[i]; i++) {
        if (strcasecmp(protocols[i]->name, name) == 0)
            return protocols[i];
        names[i] = protocols[i]->name;
    }
    problem_unknown(problem, "protocol", name, names);
    return NULL;
}
