#include "daemon/feed/template/template.h"

#include <ctype.h>
#include <string.h>

/* `inside` is what stands between the braces. */
static bool expand_field(char *inside, template_field_fn *field, void *context, struct buffer *out,
                         struct problem *problem) {
    char *format = strstr(inside, ":.");
    int decimals = -1;
    if (format) {
        if (!isdigit((unsigned char)format[2]) || (format[3] && strcmp(format + 3, "f") != 0))
            return problem_invalid(problem, "in {%.64s}, write the decimals as :.0 to :.9", inside);
        decimals = format[2] - '0';
        *format = '\0';
    }
    if (field)
        field(context, inside, decimals, out);
    return true;
}

static bool expand(const char *template, template_field_fn *field, void *context,
                   struct buffer *out, struct problem *problem) {
    for (const char *at = template; *at; at++) {
        bool brace = *at == '{' || *at == '}';
        if (!brace || at[1] == *at) {
            buffer_add(out, at, 1);
            at += brace;
            continue;
        }
        size_t length = strcspn(at + 1, "{}");
        if (*at != '{' || at[1 + length] != '}')
            return problem_invalid(problem,
                                   "the %c at position %td has no partner; write %c%c for "
                                   "the brace itself",
                                   *at, at - template + 1, *at, *at);
        AUTO_FREE char *inside = must_format("%.*s", (int)length, at + 1);
        if (!expand_field(inside, field, context, out, problem))
            return false;
        at += 1 + length;
    }
    return true;
}

bool template_check(const char *template, struct problem *problem) {
    AUTO_BUFFER out = {0};
    return expand(template, NULL, NULL, &out, problem);
}

void template_expand(const char *template, template_field_fn *field, void *context,
                     struct buffer *out) {
    struct problem problem;
    expand(template, field, context, out, &problem);
}
