#include "daemon/config/screen_options.h"

const struct param screen_options[] = {
    [SCREEN_ALIGN] = OPTIONAL_CHOICE("align", CHOICES("left", "center", "right"), NULL,
                                     "where short text stands",
                                     .implied = "`right` on 7-segment lines, else `left`"),
    [SCREEN_OVERFLOW] = OPTIONAL_CHOICE("overflow", CHOICES("auto", "scroll", "wrap", "clip"), NULL,
                                        "what long text does"),
    [SCREEN_BLINK] = OPTIONAL_BOOLEAN("blink", NULL, "the text blinks"),
    [SCREEN_PRIORITY] =
        OPTIONAL_INTEGER("priority", -1000000, 1000000, NULL,
                         "the screens with the highest take turns", .implied = "`0`"),
    [SCREEN_DWELL] = OPTIONAL_NUMBER("dwell", 0.1, MAX_SECONDS, NULL, "the length of its turn",
                                     .implied = "`5`"),
    [SCREEN_TTL] = OPTIONAL_NUMBER("ttl", 0, MAX_SECONDS, NULL,
                                   "the screen is removed this long after the last message",
                                   .implied = "never"),
    {0},
};
