#include "daemon/content/text/kana.h"

#include <uninorm.h>
#include <unistr.h>

enum { FIRST_NARROW = u'｡', LAST_NARROW = u'ﾟ' };

/* What has no half-width form, and the nearest that has. */
static const uint32_t rare[] = U"ヮヰヱヵヶ゛゜", nearest[] = U"ワイエカケ\u3099\u309A";

static bool spelling_add_narrow(struct spelling *spelling, uint32_t code) {
    const uint32_t *found = u32_strchr(rare, code);
    uint32_t wanted = found ? nearest[found - rare] : code;
    for (uint32_t narrow = FIRST_NARROW; narrow <= LAST_NARROW; narrow++) {
        int form;
        uint32_t wide[UC_DECOMPOSITION_MAX_LENGTH];
        if (uc_decomposition(narrow, &form, wide) == 1 && wide[0] == wanted) {
            spelling->codes[spelling->count++] = (uint16_t)narrow;
            return true;
        }
    }
    return false;
}

bool kana_narrow(uint32_t code, struct spelling *spelling) {
    if (code >= FIRST_NARROW && code <= LAST_NARROW) {
        *spelling = (struct spelling){.count = 1, .codes = {code}};
        return true;
    }
    if (code < u'、' || code > u'ー')
        return false;
    uint32_t katakana = code >= u'ぁ' && code <= u'ゖ' ? code - u'ぁ' + u'ァ' : code;
    uint32_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    spelling->count = 0;
    if (uc_canonical_decomposition(katakana, parts) == 2)
        return spelling_add_narrow(spelling, parts[0]) && spelling_add_narrow(spelling, parts[1]);
    return spelling_add_narrow(spelling, katakana);
}
