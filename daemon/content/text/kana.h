/* Japanese syllables as the half-width katakana of an LCD's ROM. */
#pragma once

#include "daemon/content/text/transliterate.h"

/* Hiragana, katakana or their punctuation. A voiced syllable takes two. False for all else. */
bool kana_narrow(uint32_t code, struct spelling *spelling);
