#include "daemon/content/text/transliterate.h"

#include <iconv.h>
#include <locale.h>
#include <uchar.h>

#include "daemon/content/text/characters.h"
#include "protocols/core/fonts/accent.h"
#include "protocols/core/frame.h"

enum { LAST_ASCII = 0x7F };

/* Where the C library has no spelling, or a poor one. */
static const struct {
    char16_t code;
    char16_t spelling[4];
} own_spellings[] = {
    {u'°', u""},    {u'º', u"°"},   {u'˚', u"°"},  {u'℃', u"°C"},  {u'℉', u"°F"}, {u'½', u"1/2"},
    {u'¼', u"1/4"}, {u'¾', u"3/4"}, {u'μ', u"µ"},  {u'Ω', u"Ohm"}, {u'‐', u"-"},  {u'–', u"-"},
    {u'—', u"-"},   {u'―', u"-"},   {u'−', u"-"},  {u'‚', u"'"},   {u'„', u"\""}, {u'«', u"\""},
    {u'»', u"\""},  {u'′', u"'"},   {u'″', u"\""}, {u'·', u"*"},   {u'•', u"*"},  {u'¿', u"?"},
    {u'§', u"S"},   {u'≠', u"!="},  {u'≮', u"!<"}, {u'≯', u"!>"},  {u'≈', u"~"},  {u'↑', u"^"},
    {u'↓', u"v"},   {u'█', u"#"},   {u'✓', u"OK"}, {u'✔', u"OK"},  {u'✅', u"OK"}, {u'✗', u"x"},
    {u'❌', u"x"},   {u'⚠', u"!"},   {u'❗', u"!"},  {u'★', u"*"},   {u'⭐', u"*"},  {u'`', u"'"},
    {u',', u"."},   {u'.', u"_"},
};

/* C.UTF-8 spells Latin letters, currencies and quotes; only C spells Cyrillic and Greek. */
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

static bool spell_without_accent(uint32_t code, struct spelling *spelling) {
    uint32_t base, mark;
    if (!accent_split(code, &base, &mark) || base > LAST_ASCII)
        return false;
    *spelling = (struct spelling){.count = 1, .codes = {base}};
    return true;
}

static void library_open(void) {
    library.opened = true;
    library.converter = iconv_open("ASCII//TRANSLIT", "UTF-8");
    library.usable = (intptr_t)library.converter != -1;
    library.locales[0] = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    library.locales[1] = newlocale(LC_CTYPE_MASK, "C", NULL);
}

static bool spell_in_locale(locale_t locale, uint32_t code, struct spelling *spelling) {
    char input[4], output[MAX_SPELLING];
    char *from = input, *to = output;
    size_t input_left = utf8_encode(code, input), output_left = sizeof output;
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
    if (spell_by_table(code, spelling))
        return true;
    if (code <= LAST_ASCII || code_is_control(code))
        return false;
    return spell_without_accent(code, spelling) || spell_by_library(code, spelling);
}
