/* One template against one payload. For one file of each program. */
#pragma once

#include <stdlib.h>

#include "daemon/feed/template/template.h"
#include "tests/support/check.h"

struct filling {
    cJSON *json; /* NULL if the template is refused */
    struct problem problem;
    struct warnings warnings;
};

#define AUTO_FILLING CLEANUP(filling_clear) struct filling

static inline void filling_clear(struct filling *filling) {
    cJSON_Delete(filling->json);
    warnings_clear(&filling->warnings);
}

/* As a `text`. */
static inline struct filling fill(const char *source, const char *message) {
    static const struct surroundings surroundings = {"home/hall/air", "pi", "10.0.0.7"};
    CLEANUP(scope_clear) struct scope scope = {.topic_names = (const char *[]){"", NULL}, 1};
    CLEANUP(template_clear) struct template template = {0};
    struct filling filling = {0};
    if (!template_parse(&template, &scope, source, &filling.warnings, &filling.problem))
        return filling;
    AUTO_PAYLOAD payload = payload_read(message, strlen(message));
    AUTO_FREE struct finding *findings = must_allocate(scope.count * sizeof *findings);
    for (size_t i = 0; i < scope.count; i++)
        findings[i] = placeholder_find(scope.placeholders[i], &payload);
    filling.json = template_fill_text(&template, findings, &surroundings);
    return filling;
}
