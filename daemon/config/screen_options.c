#include "daemon/config/screen_options.h"

const struct param screen_options[] = {
    [SCREEN_ALIGN] = {.name = "align",
                      .type = PARAM_CHOICE,
                      .choices = CHOICES("left", "center", "right")},
    [SCREEN_OVERFLOW] = {.name = "overflow",
                         .type = PARAM_CHOICE,
                         .choices = CHOICES("auto", "scroll", "wrap", "clip")},
    [SCREEN_BLINK] = {.name = "blink", .type = PARAM_BOOLEAN},
    [SCREEN_PRIORITY] = {.name = "priority",
                         .type = PARAM_INTEGER,
                         .min = -1000000,
                         .max = 1000000},
    [SCREEN_DWELL] = {.name = "dwell", .type = PARAM_NUMBER, .min = 0.1, .max = MAX_SECONDS},
    [SCREEN_TTL] = {.name = "ttl", .type = PARAM_NUMBER, .max = MAX_SECONDS},
    {0},
};
