/* Text as the characters that a reader sees, whatever line will show them. */
#pragma once

#include "daemon/base/encoding.h"

enum { NO_BREAK_SPACE = 0xA0 };

struct characters {
    uint32_t *codes;
    size_t count;
};

/*
 * Composes letters and drops the marks that remain, makes one character of an emoji sequence, and
 * drops what has no width. Every line break becomes '\n', but none stays at the end. Every space
 * becomes ' ' or NO_BREAK_SPACE. The caller frees `codes`.
 */
struct characters characters_decode(const char *text);

static inline bool code_is_digit(uint32_t code) {
    return code >= '0' && code <= '9';
}

static inline bool code_may_be_in_number(uint32_t code) {
    return code_is_digit(code) || code == '-' || code == '.' || code == ',' || code == ':';
}

/* 0 beyond either end, so an index may have wrapped around. */
static inline uint32_t characters_at(const struct characters *text, size_t index) {
    return index < text->count ? text->codes[index] : 0;
}

/* Of a letter. A sign keeps its marks, for a stroke reverses its meaning. */
uint32_t code_without_marks(uint32_t code);

/* The same for texts that differ only in their numbers, such as two readings of one sensor. */
uint64_t characters_wording(const struct characters *text, size_t from, size_t to);
