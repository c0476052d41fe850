/* The `text` or a `lineN` of a [screen], compiled. `{{` and `}}` are braces. */
#pragma once

#include "daemon/feed/template/placeholder.h"

/* Starts zeroed. */
struct template {
    struct piece *pieces;
    size_t count;
};

/* Its placeholders belong to the scope. Clear it also after a failure. */
bool template_parse(struct template *template, struct scope *scope, const char *source,
                    struct warnings *warnings, struct problem *problem);
void template_clear(struct template *template);

/*
 * As the value of a command's `lineN`: a string, a line object or a list of parts. There is a
 * finding for each placeholder of the scope, and whatever it holds ends up inside a string.
 */
cJSON *template_fill_line(const struct template *template, const struct finding *findings,
                          const struct surroundings *surroundings);

/* One string; or, where there are parts, a list with such a value for each of its lines. */
cJSON *template_fill_text(const struct template *template, const struct finding *findings,
                          const struct surroundings *surroundings);
