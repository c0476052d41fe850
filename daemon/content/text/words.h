/* Cyrillic and Greek words. On a slide, all of a script are in their own letters, or all in Latin.
 */
#pragma once

#include "daemon/content/text/characters.h"
#include "daemon/content/text/typesetter.h"

struct word {
    size_t from, to;
    enum word_form form;
};

/* A letter as one line draws it. */
struct drawn {
    uint16_t glyph;
    uint8_t lookalike;
};

static inline bool code_is_greek(uint32_t code) {
    return (code >= u'Ά' && code <= u'ϵ') || (code >= u'ἀ' && code <= u'ῼ');
}

static inline bool code_is_cyrillic(uint32_t code) {
    return code >= u'Ѐ' && code <= u'ԯ';
}

/* The word around the Cyrillic or Greek letter at `index`, with the custom glyphs that it needs. */
struct word word_claim(struct typesetter *setter, unsigned line, const struct characters *text,
                       size_t index);

/* After a layout: moves each script that did not fit to its next form. False if all did fit. */
bool scripts_step_down(struct ration *ration);

/* One of the Cyrillic or Greek letters of a word that is shown in its own script. */
struct drawn word_letter(struct typesetter *setter, unsigned line, enum word_form form,
                         uint32_t code);
