/* What follows a `|` in a template. A new filter is one more entry in the table of filters.c. */
#pragma once

#include "protocols/core/problem.h"

#define USUAL_TIME "%H:%M"

enum sample_kind {
    SAMPLE_TEXT,
    SAMPLE_NUMBER, /* one that a filter worked out, so it has no spelling of its own */
    SAMPLE_BLANK,  /* empty on purpose, which is not the same as having no value */
    SAMPLE_BAR,    /* a percentage */
    SAMPLE_FILL,
    SAMPLE_CLOCK, /* a strftime format */
};

/* A value on its way from a field to the glass. It owns its text, which is "" for no value. */
struct sample {
    enum sample_kind kind;
    char *text;
};

struct filter_call {
    const struct filter *filter;
    char *argument; /* the caller frees it, also after a failure */
};

/* `scale 0.001`, without its `|`. */
bool filter_parse(struct filter_call *call, const char *text, struct problem *problem);

/* Where the filter cannot use the sample, no value is left. */
void filter_apply(const struct filter_call *call, struct sample *sample);

/* Whether it gives a part of a line, on which nothing can work further. */
bool filter_makes_part(const struct filter_call *call);

/* The strftime format if it is `time`, which the caller frees; else NULL. */
char *filter_time_format(const struct filter_call *call);
