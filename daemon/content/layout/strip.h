/* The cells that one line shows, ready to be copied to a frame. */
#pragma once

#include "daemon/content/layout/room.h"

/* One that is longer than its line scrolls. */
struct strip {
    struct cell *cells; /* `length` of them for each of `depth`, from the top */
    size_t length;
    unsigned size, depth;
    size_t indent;
    size_t head, tail;  /* cells at its two ends that stand still while the rest scrolls */
    size_t lead, trail; /* blank cells that the rest scrolls through before and after its own */
    uint64_t wording;   /* of what scrolls: see `characters_wording` */
};

/* `length` blank cells, in the room's size. */
struct strip strip_new(const struct room *room, size_t length);

/* Draws and aligns the letters `from` up to `to`, and notes those that are missing. */
struct strip strip_of_letters(const struct room *room, const struct letters *letters, size_t from,
                              size_t to);

/* Notes the emoji that were left out among and beside those letters. */
void losses_add_left_out(struct losses *losses, const struct letters *letters, size_t from,
                         size_t to);

/* As much as fits of `text`, over and over. */
struct strip strip_of_repeats(const struct room *room, const char *text);

/* Stands in for a number that does not fit. */
struct strip strip_of_dashes(const struct room *room);

struct strip strip_of_patterns(const struct room *room, const uint32_t *patterns, size_t count);
struct cell cell_of_pattern(const struct line *line, uint32_t pattern);

/* Copies the cells `from` up to `to` of `source`, which has the same size, to `at` and onwards. */
void strip_paste(struct strip *strip, size_t at, const struct strip *source, size_t from,
                 size_t to);

void strip_align(struct strip *strip, const struct room *room);

bool strip_is_blank(const struct strip *strip);
