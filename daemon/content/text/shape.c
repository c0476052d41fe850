#include "daemon/content/text/shape.h"

#include <unicase.h>
#include <unictype.h>

#include "daemon/content/text/kana.h"
#include "daemon/content/text/numerals.h"
#include "daemon/content/text/romanize.h"
#include "daemon/content/text/words.h"

enum { UNKNOWN = 0xFFFD };

struct shaper {
    struct typesetter *setter;
    unsigned line;
    struct letters letters;
    size_t index;   /* of the character at hand */
    uint32_t place; /* for its next letter */
    bool any_missing;
    struct word word; /* the last Cyrillic or Greek one */
    bool language_known, ukrainian;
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

static struct letter *shaper_last(struct shaper *shaper) {
    struct letters *letters = &shaper->letters;
    return letters->count ? &letters->items[letters->count - 1] : NULL;
}

static void shaper_add_point(struct shaper *shaper) {
    struct letter *last = shaper_last(shaper);
    if (last && !last->point && !last->space && last->glyph != '\n')
        last->point = true;
    else
        shaper_add(shaper, (struct letter){.glyph = ' ', .point = true});
}

static bool shaper_add_glyph(struct shaper *shaper, uint32_t code, enum rank rank) {
    if (!typesetter_claim(shaper->setter, shaper->line, code, rank))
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
    const struct line *line = typesetter_line(shaper->setter, shaper->line);
    if (code == ':' && line->colon) {
        shaper_add_point(shaper);
        shaper_last(shaper)->colon = true;
        return true;
    }
    bool points = line->points;
    bool in_time = code == ':' && shaper_is_between_digits(shaper);
    bool is_point = points && (code == '.' || code == ',' || in_time);
    if (!is_point && shaper_add_glyph(shaper, code, RANK_SPELLABLE))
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
    if (joins && !(raised && shaper_add_glyph(shaper, '^', RANK_SPELLABLE)))
        shaper_add(shaper, (struct letter){.glyph = ' '});
}

static bool shaper_add_other_case(struct shaper *shaper, uint32_t code) {
    uint32_t upper = uc_toupper(code), other = upper != code ? upper : uc_tolower(code);
    return other != code && shaper_add_glyph(shaper, other, RANK_UNSPELLABLE);
}

static bool shaper_add_kana(struct shaper *shaper, uint32_t code) {
    struct spelling narrow;
    if (!kana_narrow(code, &narrow) || !typesetter_has(shaper->setter, shaper->line, u'ｱ'))
        return false;
    for (size_t i = 0; i < narrow.count; i++) {
        struct drawn drawn =
            word_letter(shaper->setter, shaper->line, WORD_AS_TYPED, narrow.codes[i]);
        bool has = typesetter_has(shaper->setter, shaper->line, drawn.glyph);
        shaper_add(shaper, has ? (struct letter){.glyph = drawn.glyph, .lookalike = drawn.lookalike}
                               : (struct letter){.glyph = UNKNOWN, .missing = true});
    }
    return true;
}

static bool shaper_add_icon(struct shaper *shaper, uint32_t code) {
    const struct icon *icon = icon_of_sign(code);
    uint16_t glyph = icon ? typesetter_claim_icon(shaper->setter, shaper->line, icon) : 0;
    if (glyph)
        shaper_add(shaper, (struct letter){.glyph = glyph});
    return glyph;
}

/* An emoji goes with the space after it, or at the end of a line with the one before. */
static void shaper_leave_out(struct shaper *shaper) {
    struct letters *letters = &shaper->letters;
    const struct letter *last = shaper_last(shaper);
    uint32_t next = characters_at(&letters->source, shaper->index + 1);
    if (!letters->left_out)
        letters->left_out = must_allocate(letters->source.count * sizeof(bool));
    letters->left_out[shaper->index] = true;
    bool after_space = last && last->glyph == ' ' && !last->point;
    if (next == ' ' || next == NO_BREAK_SPACE)
        shaper->index += !last || after_space || last->glyph == '\n';
    else if (!next || next == '\n')
        letters->count -= after_space;
    else if (last && (last->point || code_may_be_in_number(last->glyph)) &&
             code_may_be_in_number(next))
        shaper_add(shaper, (struct letter){.glyph = ' '});
}

static void shaper_add_unspellable(struct shaper *shaper, uint32_t code) {
    if (shaper_add_glyph(shaper, code, RANK_UNSPELLABLE) || shaper_add_other_case(shaper, code))
        return;
    if (uc_is_property_extended_pictographic(code) || icon_of_sign(code))
        shaper_leave_out(shaper);
    else
        shaper_add(shaper,
                   (struct letter){.glyph = code > ' ' && code < LAST_ASCII ? code : UNKNOWN,
                                   .missing = true});
}

static void shaper_spell(struct shaper *shaper, uint32_t code);

static void shaper_add_spelling(struct shaper *shaper, uint32_t code,
                                const struct spelling *spelling) {
    shaper_keep_apart(shaper, code, spelling);
    for (size_t i = 0; i < spelling->count; i++)
        shaper_spell(shaper, spelling->codes[i]);
}

/* A spelling comes before the other case, which would make `Ω` of `ω`. */
static void shaper_spell(struct shaper *shaper, uint32_t code) {
    struct spelling spelling;
    if (shaper_add_directly(shaper, code) || shaper_add_icon(shaper, code) ||
        shaper_add_kana(shaper, code))
        return;
    if (transliterate(code, &spelling))
        shaper_add_spelling(shaper, code, &spelling);
    else
        shaper_add_unspellable(shaper, code);
}

static bool shaper_add_romanized(struct shaper *shaper, uint32_t code) {
    const struct characters *source = &shaper->letters.source;
    struct spelling spelling;
    if (!shaper->language_known)
        shaper->ukrainian = characters_are_ukrainian(source);
    shaper->language_known = true;
    if (!romanize(source, shaper->index, shaper->ukrainian, &spelling))
        return false;
    shaper_add_spelling(shaper, code, &spelling);
    return true;
}

static void shaper_spell_in_word(struct shaper *shaper, uint32_t code) {
    if (shaper->index >= shaper->word.to)
        shaper->word =
            word_claim(shaper->setter, shaper->line, &shaper->letters.source, shaper->index);
    enum word_form form = shaper->word.form;
    if (form == WORD_AS_TYPED || form == WORD_CAPITALS) {
        struct drawn drawn = word_letter(shaper->setter, shaper->line, form, code);
        shaper_add(shaper, (struct letter){.glyph = drawn.glyph, .lookalike = drawn.lookalike});
    } else if (form == WORD_SIGNS || !shaper_add_romanized(shaper, code)) {
        shaper_spell(shaper, code);
    }
}

/* Where a comma looks like a point, a mark between thousands would pass for a decimal one. */
static void shaper_spell_mark(struct shaper *shaper, uint32_t code) {
    enum mark_role role = line_draws_comma_as_point(typesetter_line(shaper->setter, shaper->line))
                              ? numeral_mark_role(&shaper->letters.source, shaper->index)
                              : MARK_DECIMAL;
    if (role == MARK_GROUPS)
        return;
    shaper_spell(shaper, code);
    if (role == MARK_DOUBTFUL && code == ',')
        shaper_last(shaper)->doubtful = true;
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
        else if (code == ',' || code == '.')
            shaper_spell_mark(&shaper, code);
        else if (code > LAST_ASCII && (code_is_cyrillic(code) || code_is_greek(code)))
            shaper_spell_in_word(&shaper, code);
        else
            shaper_spell(&shaper, code);
    }
    if (shaper.any_missing)
        letters_hide_broken_numbers(&shaper.letters);
    return shaper.letters;
}
