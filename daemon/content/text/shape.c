#include "daemon/content/text/shape.h"

#include <stdlib.h>
#include <string.h>
#include <unicase.h>

#include "daemon/content/text/transliterate.h"
#include "protocols/core/fonts/dot_font.h"

enum { UNKNOWN = 0xFFFD };

struct shaper {
    struct typesetter *setter;
    unsigned line;
    struct letters letters;
    size_t index;   /* of the character at hand */
    uint32_t place; /* for its next letter */
    bool any_missing;
};

static void shaper_add(struct shaper *shaper, struct letter letter) {
    struct letters *letters = &shaper->letters;
    if (shaper->place / PLACES_PER_CHARACTER != shaper->index)
        return;
    if (letters->count == letters->capacity) {
        letters->capacity = 2 * letters->capacity + letters->source.count;
        letters->items = must_resize(letters->items, letters->capacity * sizeof letter);
    }
    shaper->any_missing |= letter.missing;
    letter.place = shaper->place++;
    letters->items[letters->count++] = letter;
}

static void shaper_add_point(struct shaper *shaper) {
    struct letters *letters = &shaper->letters;
    struct letter *last = letters->count ? &letters->items[letters->count - 1] : NULL;
    if (last && !last->point && !last->space && last->glyph != '\n')
        last->point = true;
    else
        shaper_add(shaper, (struct letter){.glyph = ' ', .point = true});
}

static bool shaper_add_glyph(struct shaper *shaper, uint32_t code) {
    if (!typesetter_claim(shaper->setter, shaper->line, code))
        return false;
    shaper_add(shaper, (struct letter){.glyph = code});
    return true;
}

static bool shaper_follows_digit(const struct shaper *shaper) {
    return shaper->index > 0 && code_is_digit(shaper->letters.source.codes[shaper->index - 1]);
}

static bool shaper_is_between_digits(const struct shaper *shaper) {
    const struct characters *source = &shaper->letters.source;
    return shaper_follows_digit(shaper) && shaper->index + 1 < source->count &&
           code_is_digit(source->codes[shaper->index + 1]);
}

/* Adds `code` as it is, or as near as the line gets without another spelling. */
static bool shaper_add_directly(struct shaper *shaper, uint32_t code) {
    bool points = typesetter_line(shaper->setter, shaper->line)->points;
    bool in_time = code == ':' && shaper_is_between_digits(shaper);
    bool is_point = points && (code == '.' || code == ',' || in_time);
    if (!is_point && shaper_add_glyph(shaper, code))
        return true;
    if (is_point || (points && code == ':')) {
        shaper_add_point(shaper);
        return true;
    }
    return in_time;
}

/* Keeps a spelling from making a new number: `1½` is not 11/2, nor `10²` 102, nor `5°7` 57. */
static void shaper_keep_apart(struct shaper *shaper, uint32_t code,
                              const struct spelling *spelling) {
    bool joins = spelling->count ? code_is_digit(spelling->codes[0]) && shaper_follows_digit(shaper)
                                 : shaper_is_between_digits(shaper);
    bool raised = code == u'¹' || code == u'²' || code == u'³' || (code >= u'⁰' && code <= u'⁹');
    if (joins && !(raised && shaper_add_glyph(shaper, '^')))
        shaper_add_glyph(shaper, ' ');
}

static bool shaper_add_other_case(struct shaper *shaper, uint32_t code) {
    uint32_t upper = uc_toupper(code), other = upper != code ? upper : uc_tolower(code);
    return other != code && shaper_add_glyph(shaper, other);
}

/* A spelling comes before the other case, which would make `Ω` of `ω`. */
static void shaper_spell(struct shaper *shaper, uint32_t code) {
    struct spelling spelling;
    if (shaper_add_directly(shaper, code))
        return;
    if (!transliterate(code, &spelling)) {
        if (!shaper_add_other_case(shaper, code))
            shaper_add(shaper,
                       (struct letter){.glyph = code > ' ' && code < LAST_ASCII ? code : UNKNOWN,
                                       .missing = true});
        return;
    }
    shaper_keep_apart(shaper, code, &spelling);
    for (size_t i = 0; i < spelling.count; i++)
        shaper_spell(shaper, spelling.codes[i]);
}

/* Without its sign, its point or a digit it would be another number, so none of it shows. */
static void letters_hide_broken_numbers(struct letters *letters) {
    for (size_t from = 0, end; from < letters->count; from = MAX(end, from + 1)) {
        end = letters_number_end(letters, from);
        bool broken = false;
        for (size_t i = from; i < end; i++)
            broken |= letters->items[i].missing && letters->items[i].glyph != '+';
        for (size_t i = from; broken && i < end; i++)
            if (!letters->items[i].missing)
                letters->items[i] = (struct letter){.place = letters->items[i].place, .glyph = ' '};
    }
}

struct letters text_shape(struct typesetter *setter, unsigned line, const char *text,
                          bool one_strip) {
    struct shaper shaper = {setter, line, .letters.source = characters_decode(text)};
    for (; shaper.index < shaper.letters.source.count; shaper.index++) {
        uint32_t code = shaper.letters.source.codes[shaper.index];
        shaper.place = shaper.index * PLACES_PER_CHARACTER;
        if (code == '\n' && !one_strip)
            shaper_add(&shaper, (struct letter){.glyph = '\n'});
        else if (code == ' ' || code == '\n' || code == NO_BREAK_SPACE)
            shaper_add(&shaper, (struct letter){.glyph = ' ', .space = code != NO_BREAK_SPACE});
        else
            shaper_spell(&shaper, code);
    }
    if (shaper.any_missing)
        letters_hide_broken_numbers(&shaper.letters);
    return shaper.letters;
}

void letters_free(struct letters *letters) {
    free(letters->source.codes);
    free(letters->items);
    *letters = (struct letters){0};
}

size_t letters_source_index(const struct letters *letters, size_t index) {
    return index < letters->count ? letters->items[index].place / PLACES_PER_CHARACTER
                                  : letters->source.count;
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

size_t line_capacity(const struct line *line) {
    size_t capacity =
        line->kind == LINE_MATRIX ? (line->columns + 1) / (DOT_FONT_WIDTH + 1) : line->columns;
    return MAX(capacity, 1);
}
