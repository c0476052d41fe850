/* Text as the letters of one particular line: spelt in its glyphs, with its points folded in. */
#pragma once

#include "daemon/content/text/characters.h"

/* Each character of the source has this many places for the letters that spell it. */
enum { PLACES_PER_CHARACTER = 32 };

struct letter {
    uint32_t place; /* rises along the text, and means the same on every line */
    uint16_t glyph; /* or '\n' */
    uint8_t lookalike;
    bool point : 1;
    bool colon : 1;    /* that point stands for a colon, on a line that has one */
    bool space : 1;    /* the text may wrap here */
    bool missing : 1;  /* the line has no such glyph */
    bool doubtful : 1; /* it stands for a comma that may have grouped thousands */
    bool large : 1;    /* it is drawn in its large form */
};

struct letters {
    struct characters source;
    struct letter *items;
    size_t count, capacity;
    bool *left_out; /* for each character: an emoji that has no letter; NULL if none is */
};

#define AUTO_LETTERS CLEANUP(letters_free) struct letters

void letters_free(struct letters *letters);

static inline bool letters_leave_out(const struct letters *letters, size_t source_index) {
    return letters->left_out && letters->left_out[source_index];
}

/* The index of the character that a letter spells; for `count`, the length of the source. */
size_t letters_source_index(const struct letters *letters, size_t index);

/* Whether a line may end before this letter by the rules of Chinese and Japanese. */
bool letters_part_without_space(const struct letters *letters, size_t index);

/*
 * Where the number that starts at `from` ends, with its sign, separators and exponent: `-1,024.5`,
 * `12:30`, `1e-3`. It is `from` if none starts there.
 */
size_t letters_number_end(const struct letters *letters, size_t from);
