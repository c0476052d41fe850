/* What one part takes of a line that it shares: how much it wants, and how little would do. */
#pragma once

#include "daemon/content/layout/room.h"

enum role {
    ROLE_STRING,
    ROLE_LIVE,   /* a clock or a countdown */
    ROLE_NUMBER, /* a value, or a string that is only a number and perhaps its unit */
    ROLE_SIGN,   /* a string such as `-` or `:`, without which a number would be another */
    ROLE_LABEL,  /* a unit or an icon, which never scrolls */
    ROLE_SPACE,  /* the spaces at one end of a string */
    ROLE_BAR,
    ROLE_FILL,
};

/* The steps in which a crowded line makes room. */
enum cut { CUT_SPACES, CUT_STRINGS, CUT_BARS, CUT_DECIMALS, CUT_UNITS, CUT_WORDS, CUT_COUNT };

struct share {
    enum role role;
    struct part part; /* borrows its strings; a clock has become its text */
    char *text;       /* the copy that `part.text` points to, or NULL */
    size_t wanted, width;
    size_t least[CUT_COUNT]; /* the width that each step leaves it */
    struct letter first, last;
    bool has_number;           /* some letter of it may be in a number */
    bool may_start, may_go_on; /* a number, as it was typed: at its end, and at its start */
    size_t x;
};

struct shares {
    struct share items[3 * MAX_PARTS];
    size_t count;
};

/* Each share starts with the width that it wants. */
void shares_measure(struct shares *shares, const struct room *room, const struct item *item);
void shares_free(struct shares *shares);

static inline bool share_stretches(const struct share *share) {
    return share->role == ROLE_BAR || share->role == ROLE_FILL;
}

static inline bool share_is_cut(const struct share *share) {
    return share->width < share->wanted;
}

static inline bool letter_may_be_in_number(struct letter letter) {
    return letter.point || letter.glyph == '_' || code_may_be_in_number(letter.glyph);
}

/* Whether a reader could take what shows at that end for part of a number. */
bool share_starts_with_number(const struct share *share);
bool share_ends_with_number(const struct share *share);
