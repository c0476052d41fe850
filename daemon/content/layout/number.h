/* A number on a line: with as many decimals as fit, or as dashes, but never as another number. */
#pragma once

#include "daemon/content/layout/strip.h"

/* As a line's value is written, for the caller to free. NULL if too large for exact digits. */
char *number_format(double value, unsigned decimals);

struct strip strip_of_value(struct typesetter *setter, unsigned line, const struct item *item);

/*
 * The same for the characters `from` up to `to`. False unless they are a number like `-21.46`, or
 * with `takes_unit` one that fits and its unit.
 */
bool strip_of_numeral(struct typesetter *setter, unsigned line, const struct characters *text,
                      size_t from, size_t to, bool takes_unit, struct strip *strip);
