/* Text as people send it, to clean UTF-8. */
#pragma once

#include "daemon/base/buffer.h"

enum { LAST_ASCII = 0x7F, MAX_CODE_BYTES = 4 /* of one code point in UTF-8 */ };

/*
 * Decodes UTF-8, UTF-16 with a byte-order mark, or else Windows-1252, and turns CRLF and CR into
 * LF. Drops the mark, terminal sequences, and at the end NULs, part of a character and one newline.
 * Any other NUL becomes U+FFFD, so that nothing is cut short. The caller frees the result.
 */
char *text_decode(const void *bytes, size_t length);

/* In UTF-8. What is no character becomes U+FFFD. */
void buffer_add_code(struct buffer *text, uint32_t code);

/* The number of code points in well-formed text. */
size_t utf8_count(const char *text);

/* C0, DEL or C1. */
static inline bool code_is_control(uint32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0);
}

bool has_control_character(const char *text);

/* What follows `prefix`, which matches in any case; else NULL. */
const char *text_after(const char *text, const char *prefix);
