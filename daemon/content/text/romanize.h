/* Cyrillic and Greek in Latin letters, as on road signs and in passports. */
#pragma once

#include "daemon/content/text/characters.h"
#include "daemon/content/text/transliterate.h"

/* Whether it has letters that Russian lacks, so that `и` is `y` and `г` is `h`. */
bool characters_are_ukrainian(const struct characters *text);

/* The letter at `index`, whose spelling and case depend on its neighbours. False for a rare one. */
bool romanize(const struct characters *text, size_t index, bool ukrainian,
              struct spelling *spelling);
