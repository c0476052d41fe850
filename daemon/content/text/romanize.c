/* The C library's spellings are made to be reversed, not read: Dver`, ZHara, THermokrasia. */
#include "daemon/content/text/romanize.h"

#include <ctype.h>
#include <unicase.h>
#include <unictype.h>
#include <unistr.h>

static const struct {
    uint16_t letter;
    char latin[5];
} spellings[] = {
    {u'а', "a"},  {u'б', "b"},  {u'в', "v"},    {u'г', "g"},  {u'д', "d"},  {u'е', "e"},
    {u'ё', "yo"}, {u'ж', "zh"}, {u'з', "z"},    {u'и', "i"},  {u'й', "y"},  {u'к', "k"},
    {u'л', "l"},  {u'м', "m"},  {u'н', "n"},    {u'о', "o"},  {u'п', "p"},  {u'р', "r"},
    {u'с', "s"},  {u'т', "t"},  {u'у', "u"},    {u'ф', "f"},  {u'х', "kh"}, {u'ц', "ts"},
    {u'ч', "ch"}, {u'ш', "sh"}, {u'щ', "shch"}, {u'ъ', ""},   {u'ы', "y"},  {u'ь', ""},
    {u'э', "e"},  {u'ю', "yu"}, {u'я', "ya"},   {u'ґ', "g"},  {u'є', "ye"}, {u'і', "i"},
    {u'ї', "yi"}, {u'ў', "w"},  {u'ђ', "dj"},   {u'ј', "j"},  {u'љ', "lj"}, {u'њ', "nj"},
    {u'ћ', "c"},  {u'џ', "dz"}, {u'ѓ', "gj"},   {u'ќ', "kj"}, {u'ѕ', "dz"}, {u'ә', "a"},
    {u'ғ', "gh"}, {u'қ', "q"},  {u'ң', "ng"},   {u'ө', "o"},  {u'ұ', "u"},  {u'ү', "u"},
    {u'һ', "h"},  {u'α', "a"},  {u'β', "v"},    {u'γ', "g"},  {u'δ', "d"},  {u'ε', "e"},
    {u'ζ', "z"},  {u'η', "i"},  {u'θ', "th"},   {u'ι', "i"},  {u'κ', "k"},  {u'λ', "l"},
    {u'μ', "m"},  {u'ν', "n"},  {u'ξ', "x"},    {u'ο', "o"},  {u'π', "p"},  {u'ρ', "r"},
    {u'σ', "s"},  {u'ς', "s"},  {u'τ', "t"},    {u'υ', "y"},  {u'φ', "f"},  {u'χ', "ch"},
    {u'ψ', "ps"}, {u'ω', "o"},
};

static bool is_among(uint32_t code, const uint32_t *codes) {
    return code && u32_strchr(codes, code);
}

static const char *table_find(uint32_t letter) {
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (spellings[i].letter == letter)
            return spellings[i].latin;
    return NULL;
}

bool characters_are_ukrainian(const struct characters *text) {
    for (size_t i = 0; i < text->count; i++)
        if (is_among(text->codes[i], U"ҐґЄєІіЇї"))
            return true;
    return false;
}

/* All three are small letters, or 0 outside the word. NULL where the neighbours change nothing. */
static const char *cyrillic_in_context(uint32_t before, uint32_t letter, uint32_t after,
                                       bool ukrainian) {
    if (letter == u'ъ' && after && !is_among(after, U"еёюя"))
        return "a"; /* only Bulgarian has it there, as a vowel */
    if (!ukrainian)
        return NULL;
    if (letter == u'и')
        return "y";
    if (letter == u'г')
        return "h";
    return before && (letter == u'ї' || letter == u'й') ? "i" : NULL;
}

/* The pairs of ELOT 743. An accent on the first vowel, or a diaeresis, parts a pair. */
static const char *greek_in_context(uint32_t before, uint32_t letter, uint32_t after) {
    bool is_upsilon = letter == u'υ' || letter == u'ύ';
    if (is_upsilon && before == u'ο')
        return "u";
    if (is_upsilon && is_among(before, U"αεη"))
        return !after || is_among(after, U"θκξπσςτφχψ") ? "f" : "v";
    if (letter == u'γ' && is_among(after, U"γξχ"))
        return "n";
    return letter == u'μ' && after == u'π' && !before ? "b" : NULL;
}

static uint32_t small_letter_at(const struct characters *text, size_t index) {
    uint32_t code = characters_at(text, index);
    return uc_is_alpha(code) ? uc_tolower(code) : 0;
}

static const char *latin_find(const struct characters *text, size_t index, bool ukrainian) {
    uint32_t before = small_letter_at(text, index - 1), letter = small_letter_at(text, index),
             after = small_letter_at(text, index + 1);
    if (letter == u'с' && !after && characters_at(text, index - 1) == u'°')
        return "c";
    if (letter == u'π' && before == u'μ' && !small_letter_at(text, index - 2))
        return ""; /* it is in the `b` */
    const char *latin = cyrillic_in_context(before, letter, after, ukrainian);
    latin = latin ? latin : greek_in_context(before, letter, after);
    latin = latin ? latin : table_find(letter);
    return latin ? latin : table_find(code_without_marks(letter));
}

bool romanize(const struct characters *text, size_t index, bool ukrainian,
              struct spelling *spelling) {
    const char *latin = latin_find(text, index, ukrainian);
    if (!latin)
        return false;
    bool capital = uc_is_upper(text->codes[index]);
    size_t neighbour = small_letter_at(text, index + 1) ? index + 1 : index - 1;
    bool all_capitals = capital && uc_is_upper(characters_at(text, neighbour));
    *spelling = (struct spelling){0};
    for (size_t i = 0; latin[i]; i++)
        spelling->codes[spelling->count++] =
            (uint16_t)((i == 0 ? capital : all_capitals) ? toupper(latin[i]) : latin[i]);
    return true;
}
