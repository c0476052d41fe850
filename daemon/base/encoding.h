/* Text as people send it, to clean UTF-8. */
#pragma once

#include "protocols/core/basics.h"

/*
 * Decodes UTF-8, UTF-16 with a byte-order mark, or else Windows-1252. Drops the mark and one
 * trailing newline, and turns CRLF and CR into LF. A NUL becomes U+FFFD, so that nothing is cut
 * short. The caller frees the result.
 */
char *text_decode(const void *bytes, size_t length);

/* The length of the well-formed sequence at `bytes`, whose code point it stores; else 0. */
size_t utf8_decode(const char *bytes, size_t length, uint32_t *code);

/* The number of code points in well-formed text. */
size_t utf8_count(const char *text);

/* C0, DEL or C1, in well-formed text. */
bool has_control_character(const char *text);

/* What follows `prefix`, which matches in any case; else NULL. */
const char *text_after(const char *text, const char *prefix);
