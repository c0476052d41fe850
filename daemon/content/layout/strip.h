/* The cells that one line shows, ready to be copied to a frame. */
#pragma once

#include "daemon/content/text/shape.h"

/* One that is longer than its line scrolls. */
struct strip {
    struct cell *cells;
    size_t length;
    size_t indent;
    size_t lead, trail; /* blank cells that it scrolls through before and after its own */
    uint64_t wording;   /* of its text: see `characters_wording` */
};

/* `length` blank cells. */
struct strip strip_new(size_t length);

/* Draws and aligns the letters `from` up to `to`, and notes those that are missing. */
struct strip strip_of_letters(struct typesetter *setter, unsigned line,
                              const struct letters *letters, size_t from, size_t to);

/* Notes the emoji that were left out among and beside those letters. */
void losses_add_left_out(struct losses *losses, const struct letters *letters, size_t from,
                         size_t to);

/* Stands in for a number that does not fit. */
struct strip strip_of_dashes(struct typesetter *setter, unsigned line);

struct strip strip_of_patterns(const struct line *line, const uint32_t *patterns, size_t count);
struct cell cell_of_pattern(const struct line *line, uint32_t pattern);

bool strip_is_blank(const struct strip *strip);
