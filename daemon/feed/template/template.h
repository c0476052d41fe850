/* The `text` of a [screen]: `{}` is the payload, `{a.b}` a JSON field, `:.1` its decimals. */
#pragma once

#include "daemon/base/buffer.h"
#include "protocols/core/problem.h"

/* Adds a field's text. `path` is "" for the whole payload; `decimals` is -1 if not given. */
typedef void template_field_fn(void *context, const char *path, int decimals, struct buffer *out);

/* `{{` and `}}` are braces. */
bool template_check(const char *template, struct problem *problem);

/* Only for a template that passed the check. */
void template_expand(const char *template, template_field_fn *field, void *context,
                     struct buffer *out);
