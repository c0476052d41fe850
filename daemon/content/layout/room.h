/*
 * Where letters go, and how they are measured and drawn there. Only room.c knows how wide a letter
 * is. All other layout counts in the cells of a line: characters, digits or columns of dots.
 */
#pragma once

#include "daemon/content/text/shape.h"
#include "daemon/font/raster.h"

/* In the cells that layout counts. Those of a frame only say what a line of pixels reads as. */
static inline size_t line_width(const struct line *line) {
    return line->raster ? line->raster->width : line->columns;
}

/* A line, or a stretch of one. */
struct room {
    struct typesetter *setter;
    unsigned line;
    unsigned size; /* so many lines high, from `line` down */
    size_t width;
};

static inline const struct line *room_line(const struct room *room) {
    return typesetter_line(room->setter, room->line);
}

static inline struct room room_of_line(struct typesetter *setter, unsigned line, unsigned size) {
    return (struct room){setter, line, size, line_width(typesetter_line(setter, line))};
}

static inline struct room room_with_width(const struct room *room, size_t width) {
    return (struct room){room->setter, room->line, room->size, width};
}

/* Characters or pixels at size 1. Other rooms hold few letters, and mostly a number. */
static inline bool room_is_for_prose(const struct room *room) {
    return (room_line(room)->kind == LINE_CHARACTER || room_line(room)->raster) && room->size == 1;
}

/* The largest size that can start at this line; 1 if the device enlarges nothing there. */
unsigned line_largest_size(const struct capabilities *capabilities, unsigned line);

/* The cells from one usual letter to the next. An LCD's large digits are not usual. */
unsigned line_pitch(const struct line *line, unsigned size);

static inline unsigned room_pitch(const struct room *room) {
    return line_pitch(room_line(room), room->size);
}

/* A whole matrix for one or two letters, which is read as it scrolls, numbers and all. */
bool room_is_peephole(const struct room *room);

/* How many cells lie above each other in it. */
unsigned room_depth(const struct room *room);

/* `text_shape`, with the letters marked that are drawn large, and their custom glyphs claimed. */
struct letters room_shape(const struct room *room, const char *text, bool one_strip);

size_t room_letter_width(const struct room *room, struct letter letter);
/* The blank cells between two letters. */
size_t room_gap(const struct room *room, struct letter left, struct letter right);
size_t room_widest_gap(const struct room *room);

/* Of the letters `from` up to `to`, with the gaps between them. */
size_t room_measure(const struct room *room, const struct letters *letters, size_t from, size_t to);
/* More digits than a whole line of prose holds are no reading but a code, and count as a word. */
bool room_holds_code(const struct room *room, const struct letters *letters, size_t from,
                     size_t to);
/* Where those letters stop fitting the room. The first always fits. */
size_t room_fit(const struct room *room, const struct letters *letters, size_t from, size_t to);

/* `cells` is their top left corner, and those below come `stride` cells later. */
void room_draw(const struct room *room, const struct letter *letters, size_t count,
               struct cell *cells, size_t stride);
/* What a gap is made of: it is dark, and reads as nothing. */
struct cell room_gap_cell(const struct room *room);
