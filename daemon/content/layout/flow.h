/* One text broken into rows for a set of lines. */
#pragma once

#include "daemon/content/layout/strip.h"

/* Row N is for `lines[N % line_count]`. With more rows than lines, it is shown sheet by sheet. */
struct flow {
    uint8_t lines[MAX_LINES];
    size_t line_count;
    struct row *rows;
    size_t row_count;
    uint64_t wording; /* of the whole text: see `characters_wording` */
    bool live;        /* a clock or a countdown */
};

/* Fills a flow that has its lines and no rows. With `one_row`, line breaks become spaces. */
void flow_set_text(struct flow *flow, struct typesetter *setter, const char *text, bool one_row);

void flow_add_row(struct flow *flow, struct row row);
/* Frees all but the first `count`. */
void flow_keep_rows(struct flow *flow, size_t count);

size_t flow_sheet_count(const struct flow *flow);

/* What `lines[slot]` shows on a sheet; an empty row after the text's end. */
const struct row *flow_row(const struct flow *flow, size_t sheet, size_t slot);
