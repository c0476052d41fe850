#include "daemon/content/text/transliterate.h"

#include <ctype.h>
#include <iconv.h>
#include <locale.h>
#include <uchar.h>
#include <unistr.h>

#include "daemon/content/text/characters.h"

/* Where the C library has no spelling, or a poor one. */
static const struct {
    char16_t code;
    char16_t spelling[4];
} own_spellings[] = {
    {u'°', u""},    {u'º', u"°"},   {u'˚', u"°"},   {u'℃', u"°C"}, {u'℉', u"°F"},
    {u'½', u"1/2"}, {u'¼', u"1/4"}, {u'¾', u"3/4"}, {u'μ', u"µ"},  {u'Ω', u"Ohm"},
    {u'‐', u"-"},   {u'–', u"-"},   {u'—', u"-"},   {u'―', u"-"},  {u'−', u"-"},
    {u'‚', u"'"},   {u'„', u"\""},  {u'«', u"\""},  {u'»', u"\""}, {u'′', u"'"},
    {u'″', u"\""},  {u'·', u"*"},   {u'•', u"*"},   {u'¿', u"?"},  {u'§', u"S"},
    {u'≠', u"!="},  {u'≮', u"!<"},  {u'≯', u"!>"},  {u'≈', u"~"},  {u'↑', u"^"},
    {u'↓', u"v"},   {u'█', u"#"},   {u'✓', u"OK"},  {u'✔', u"OK"}, {u'✅', u"OK"},
    {u'✗', u"x"},   {u'❌', u"x"},   {u'⚠', u"!"},   {u'❗', u"!"},  {u'★', u"*"},
    {u'⭐', u"*"},   {u'`', u"'"},   {u',', u"."},   {u'.', u"_"},  {u'\u02B9', u"'"},
    {u'➖', u"-"},   {u'➕', u"+"},
};

/* C.UTF-8 spells Latin letters, currencies and quotes; only C the rarer Cyrillic and Greek ones. */
static struct library {
    bool opened, usable;
    iconv_t converter;
    locale_t locales[2];
} library;

static bool spell_by_table(uint32_t code, struct spelling *spelling) {
    for (size_t i = 0; i < COUNT_OF(own_spellings); i++) {
        if (own_spellings[i].code != code)
            continue;
        for (const char16_t *part = own_spellings[i].spelling; *part; part++)
            spelling->codes[spelling->count++] = *part;
        return true;
    }
    return false;
}

static void library_open(void) {
    library.opened = true;
    library.converter = iconv_open("ASCII//TRANSLIT", "UTF-8");
    library.usable = (intptr_t)library.converter != -1;
    library.locales[0] = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    library.locales[1] = newlocale(LC_CTYPE_MASK, "C", NULL);
}

static bool spell_in_locale(locale_t locale, uint32_t code, struct spelling *spelling) {
    char input[MAX_CODE_BYTES], output[MAX_SPELLING];
    char *from = input, *to = output;
    int length = u8_uctomb((uint8_t *)input, code, sizeof input);
    size_t input_left = (size_t)MAX(length, 0), output_left = sizeof output;
    locale_t previous = uselocale(locale);
    size_t result = iconv(library.converter, &from, &input_left, &to, &output_left);
    uselocale(previous);
    if (result == (size_t)-1)
        return false;
    spelling->count = 0;
    for (const char *part = output; part < to; part++) {
        if (*part == '?' || code_is_control((uint8_t)*part))
            return false;
        spelling->codes[spelling->count++] = (uint8_t)*part;
    }
    return true;
}

static bool spell_by_library(uint32_t code, struct spelling *spelling) {
    if (!library.opened)
        library_open();
    for (size_t i = 0; library.usable && i < COUNT_OF(library.locales); i++)
        if (library.locales[i] && spell_in_locale(library.locales[i], code, spelling))
            return true;
    return false;
}

bool transliterate(uint32_t code, struct spelling *spelling) {
    spelling->count = 0;
    if (code <= LAST_ASCII)
        return !isalnum((int)code) && spell_by_table(code, spelling);
    if (code_is_control(code))
        return false;
    if (spell_by_table(code, spelling))
        return true;
    uint32_t base = code_without_marks(code);
    if (base > LAST_ASCII &&
        (spell_by_library(code, spelling) || (base != code && spell_by_library(base, spelling))))
        return true;
    *spelling = (struct spelling){.count = 1, .codes = {base}};
    return base != code && base <= UINT16_MAX;
}
