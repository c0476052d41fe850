/* A number on a line: with as many decimals as fit, or as dashes, but never as another number. */
#pragma once

#include "daemon/content/layout/strip.h"

/* As a line's value is written, for the caller to free. NULL if too large for exact digits. */
char *number_format(double value, unsigned decimals);

struct strip strip_of_value(const struct room *room, const struct part *part);

/*
 * The same for the characters `from` up to `to`. False unless they are a number like `-21.46`, or
 * with `takes_unit` one that fits and its unit.
 */
bool strip_of_numeral(const struct room *room, const struct characters *text, size_t from,
                      size_t to, bool takes_unit, struct strip *strip);
bool strip_of_numeral_text(const struct room *room, const char *text, struct strip *strip);

enum brevity { BREVITY_FULL, BREVITY_WHOLE /* no decimals */, BREVITY_BARE /* nor a unit */ };

/* What those would write for a value or a text, for the caller to free. NULL if it is no number. */
char *number_text(const struct room *room, const struct part *part, enum brevity brevity);
