/* What all the strips of one slide share while it is laid out. */
#pragma once

#include "daemon/content/slide/live.h"
#include "daemon/content/text/losses.h"
#include "protocols/core/protocol.h"

enum { MAX_CUSTOM_GLYPHS = 16, KNOWN_GLYPHS = 64 };

/* The order in which custom glyphs are given out. Within a rank, the first to ask is served. */
enum rank {
    RANK_BAR,
    RANK_LARGE,       /* all that the large signs of a line need, or nothing */
    RANK_UNSPELLABLE, /* a character that has no other spelling */
    RANK_WORD,        /* all that the Cyrillic or the Greek words need, or nothing */
    RANK_ICON,
    RANK_SPELLABLE,
    RANK_COUNT,
};

/* The first three are tried in this order. */
enum word_form {
    WORD_AS_TYPED,
    WORD_CAPITALS, /* these need fewer glyphs */
    WORD_LATIN,
    WORD_SIGNS, /* a unit such as `kΩ`, each of whose characters is spelt by itself */
};

struct script {
    enum word_form form;
    bool has_word, lacks_letter;
};

/* The custom glyphs of one slide. Starts zeroed. */
struct ration {
    uint16_t glyphs[MAX_CUSTOM_GLYPHS];
    size_t count;
    unsigned waiting_ranks; /* so many of the last ranks get no new glyph yet */
    struct script cyrillic, greek;
    unsigned bars;
};

struct typesetter {
    const struct device *device;
    struct moment now;
    struct lifetime lifetime;
    struct ration ration;
    unsigned refused_ranks; /* a bit for each that has asked for a glyph in vain */
    /* Of the text or the item at hand. */
    enum align align;
    enum overflow overflow;
    struct losses losses;
    bool drew_large, lacks_large_glyphs;
    /* What an LCD has answered, for it searches its ROM and our font. By code, modulo the size. */
    struct known_glyph {
        uint16_t code;
        uint8_t support;
    } known[KNOWN_GLYPHS];
};

static inline const struct line *typesetter_line(const struct typesetter *setter, unsigned line) {
    return &setter->device->capabilities.lines[line];
}

/* Whether the line can show `code`. If that takes one of the custom glyphs, it is now taken. */
bool typesetter_claim(struct typesetter *setter, unsigned line, uint32_t code, enum rank rank);

/*
 * Whether the next bar can end in `code`, one of the blocks that fill part of a cell. A bar keeps
 * one custom glyph for that wherever it ends, so that nothing else comes and goes as it moves.
 */
bool typesetter_claim_bar_end(struct typesetter *setter, unsigned line, uint32_t code);

/* The glyph that shows an icon: the device's own, or else ours. 0 if the line cannot show it. */
uint16_t typesetter_claim_icon(struct typesetter *setter, unsigned line, const struct icon *icon);

/* Whether it can without a custom glyph. */
bool typesetter_has(struct typesetter *setter, unsigned line, uint32_t code);

static inline bool line_takes_text(const struct line *line) {
    return line->kind != LINE_BAR && line->kind != LINE_RAW;
}

/* Whether its letters are dots, and not segments. */
static inline bool line_has_dots(const struct line *line) {
    return line->kind == LINE_CHARACTER || line->kind == LINE_MATRIX || line->kind == LINE_PIXELS;
}

static inline bool line_draws_comma_as_point(const struct line *line) {
    return line->points || line->kind == LINE_7SEG;
}
