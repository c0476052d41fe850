#include "daemon/content/text/words.h"

#include <unicase.h>
#include <unictype.h>

#include "daemon/content/text/lookalikes.h"

static bool code_is_foreign(uint32_t code) {
    return code_is_cyrillic(code) || code_is_greek(code);
}

/* Ukrainian has an apostrophe inside words. */
static bool is_in_word(const struct characters *text, size_t index) {
    uint32_t code = characters_at(text, index);
    if (code == '\'' || code == u'’')
        return code_is_cyrillic(characters_at(text, index - 1)) &&
               code_is_cyrillic(characters_at(text, index + 1));
    return code_is_foreign(code) || uc_is_alpha(code);
}

static bool word_is_unit(const struct characters *text, const struct word *word) {
    for (size_t i = word->from; i < word->to; i++)
        if (code_is_foreign(text->codes[i]) && text->codes[i] != u'μ' && text->codes[i] != u'Ω')
            return false;
    return true;
}

/* Greek in capitals has no accents, but keeps its diaeresis. */
static uint32_t code_capital(uint32_t code) {
    if (!code_is_greek(code))
        return uc_toupper(code);
    if (code == u'ϊ' || code == u'ΐ' || code == u'Ϊ')
        return u'Ϊ';
    if (code == u'ϋ' || code == u'ΰ' || code == u'Ϋ')
        return u'Ϋ';
    return uc_toupper(code_without_marks(code));
}

struct drawn word_letter(struct typesetter *setter, unsigned line, enum word_form form,
                         uint32_t code) {
    uint32_t letter = form == WORD_CAPITALS ? code_capital(code) : code;
    uint8_t lookalike = lookalike_find(letter);
    /* Segments have too few shapes for anyone to tell `СОК` from `COK`. */
    if (!lookalike || !line_has_dots(typesetter_line(setter, line)) ||
        typesetter_has(setter, line, letter))
        return (struct drawn){.glyph = letter};
    return (struct drawn){lookalike_glyph(lookalike), lookalike};
}

static bool word_claim_letters(struct typesetter *setter, unsigned line,
                               const struct characters *text, const struct word *word) {
    for (size_t i = word->from; i < word->to; i++) {
        uint32_t code = text->codes[i];
        if (code_is_foreign(code) &&
            !typesetter_claim(setter, line, word_letter(setter, line, word->form, code).glyph,
                              RANK_WORD))
            return false;
    }
    return true;
}

struct word word_claim(struct typesetter *setter, unsigned line, const struct characters *text,
                       size_t index) {
    struct word word = {index, index + 1, WORD_SIGNS};
    while (is_in_word(text, word.from - 1))
        word.from--;
    while (is_in_word(text, word.to))
        word.to++;
    if (word_is_unit(text, &word))
        return word;
    bool is_greek = code_is_greek(text->codes[index]);
    /* Unless there are Greek words too, such a letter is a symbol, and `ω` is not `Ω`. */
    bool is_lone = is_greek && !code_is_greek(characters_at(text, index + 1));
    struct script *script = is_greek ? &setter->ration.greek : &setter->ration.cyrillic;
    struct script of_segments = {is_lone ? WORD_AS_TYPED : WORD_LATIN, false, false};
    if (!line_has_dots(typesetter_line(setter, line)))
        script = &of_segments;
    script->has_word |= !is_lone;
    word.form = script->form;
    if (word.form != WORD_LATIN && !word_claim_letters(setter, line, text, &word)) {
        script->lacks_letter = true;
        word.form = WORD_LATIN;
    }
    return word;
}

static bool script_step_down(struct script *script) {
    bool steps = script->has_word && script->lacks_letter;
    script->form += steps;
    return steps;
}

bool scripts_step_down(struct ration *ration) {
    bool cyrillic = script_step_down(&ration->cyrillic);
    return script_step_down(&ration->greek) || cyrillic;
}
