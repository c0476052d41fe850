/* Topic filters as sets of topics. A topic is a filter without wildcards. */
#pragma once

#include "protocols/core/basics.h"

bool filter_has_wildcard(const char *filter);

/* Whether any topic matches both. */
bool filters_overlap(const char *one, const char *other);

/* For two that overlap: a narrow one that matches all that either does. The caller frees it. */
char *filters_merge(const char *one, const char *other);
