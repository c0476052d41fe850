/* What all the strips of one slide share while it is laid out. */
#pragma once

#include "daemon/content/slide/slide.h"
#include "daemon/content/slide/warnings.h"
#include "protocols/core/protocol.h"

enum { MAX_CUSTOM_GLYPHS = 16, MAX_NAMED_LOSSES = 5 };

/* What of one text did not reach the glass. */
struct losses {
    uint32_t missing[MAX_NAMED_LOSSES];
    size_t missing_count;
    bool more_missing;
    bool clipped;
    bool dashed;
};

struct typesetter {
    const struct device *device;
    enum align align;
    enum overflow overflow;
    uint16_t customs[MAX_CUSTOM_GLYPHS]; /* first come, first served */
    size_t custom_count;
    struct losses losses;
};

static inline const struct line *typesetter_line(const struct typesetter *setter, unsigned line) {
    return &setter->device->capabilities.lines[line];
}

/* Whether the line can show `code`. If that takes one of the custom glyphs, it is now taken. */
bool typesetter_claim(struct typesetter *setter, unsigned line, uint32_t code);

void losses_add_missing(struct losses *losses, uint32_t code);

/* `key` is where the text came from: "text", "line2". */
void losses_report(const struct losses *losses, const char *key, struct warnings *warnings);

static inline bool line_takes_text(const struct line *line) {
    return line->kind != LINE_BAR && line->kind != LINE_RAW;
}
