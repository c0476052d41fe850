/* What of one text did not reach the glass. */
#pragma once

#include "daemon/content/slide/warnings.h"

enum { MAX_NAMED_LOSSES = 5 };

/* Why a text is smaller than it was asked to be. */
enum shortfall {
    SHORT_OF_NOTHING,
    SHORT_OF_MEANS,
    SHORT_OF_LINES,
    SHORT_OF_GLYPHS,
    SHORT_OF_DIGITS
};

struct losses {
    uint32_t missing[MAX_NAMED_LOSSES];
    size_t missing_count;
    bool more_missing;
    bool clipped;
    bool dashed;
    bool unit_dropped;
    bool rounded;    /* or its unit is shorter, which is worth no warning */
    bool kept_small; /* a letter among large ones */
    bool covered;    /* by a large line above */
    uint8_t size;    /* that it got instead, with a shortfall */
    uint8_t shortfall;
    char doubtful_mark; /* was read as a decimal mark, but may have grouped thousands */
};

void losses_add_missing(struct losses *losses, uint32_t code);

bool losses_are_any(const struct losses *losses);

/* `key` is where the text came from: "text", "line2". */
void losses_report(const struct losses *losses, const char *key, struct warnings *warnings);
