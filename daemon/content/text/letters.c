#include "daemon/content/text/letters.h"

#include <stdlib.h>
#include <string.h>
#include <unilbrk.h>

void letters_free(struct letters *letters) {
    free(letters->source.codes);
    free(letters->items);
    free(letters->left_out);
    *letters = (struct letters){0};
}

size_t letters_source_index(const struct letters *letters, size_t index) {
    return index < letters->count ? letters->items[index].place / PLACES_PER_CHARACTER
                                  : letters->source.count;
}

/* From the radicals to the ideographs, with the kana and the punctuation between them. */
static bool code_needs_no_spaces(uint32_t code) {
    return code >= u'⺀' && code <= u'鿿';
}

bool letters_part_without_space(const struct letters *letters, size_t index) {
    const uint32_t pair[] = {letters->items[index - 1].glyph, letters->items[index].glyph};
    char breaks[COUNT_OF(pair)];
    if (!code_needs_no_spaces(pair[0]) && !code_needs_no_spaces(pair[1]))
        return false;
    u32_possible_linebreaks(pair, COUNT_OF(pair), "UTF-8", breaks);
    return breaks[1] == UC_BREAK_POSSIBLE;
}

static bool letter_is(const struct letters *letters, size_t index, const char *glyphs) {
    if (index >= letters->count || letters->items[index].space)
        return false;
    return letters->items[index].glyph <= LAST_ASCII && strchr(glyphs, letters->items[index].glyph);
}

static bool letter_is_digit(const struct letters *letters, size_t index) {
    return index < letters->count && code_is_digit(letters->items[index].glyph);
}

size_t letters_number_end(const struct letters *letters, size_t from) {
    size_t at = from + letter_is(letters, from, "+-");
    if (letter_is(letters, at, ".,_") || (letter_is(letters, at, " ") && letters->items[at].point))
        at++;
    size_t end = from;
    while (letter_is_digit(letters, at)) {
        end = ++at;
        if (letter_is(letters, at, "eE"))
            at += 1 + letter_is(letters, at + 1, "+-");
        else if (letter_is(letters, at, ".,_:/^' "))
            at++;
    }
    return end;
}
