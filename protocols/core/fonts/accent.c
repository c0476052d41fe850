#include "protocols/core/fonts/accent.h"

#include <uchar.h>

/* The letters of European alphabets, and the signs whose meaning a stroke reverses. */
static const struct {
    char16_t mark;
    const char16_t *bases, *joined;
} accents[] = {
    {0x0300, u"AEIOUaeiouЕИеи", u"ÀÈÌÒÙàèìòùЀЍѐѝ"},
    {0x0301, u"AEIOUYaeiouyCcLlNnRrSsZzΑΕΗΙΟΥΩαεηιουωГКгк",
     u"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźΆΈΉΊΌΎΏάέήίόύώЃЌѓќ"},
    {0x0302, u"AEIOUaeiouCcGgHhJjSsWwYy", u"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"},
    {0x0303, u"ANOanoIiUu", u"ÃÑÕãñõĨĩŨũ"},
    {0x0304, u"AaEeIiOoUu", u"ĀāĒēĪīŌōŪū"},
    {0x0306, u"AaEeGgIiOoUuУИиу", u"ĂăĔĕĞğĬĭŎŏŬŭЎЙйў"},
    {0x0307, u"CcEeGgIZz", u"ĊċĖėĠġİŻż"},
    {0x0308, u"AEIOUaeiouyYΙΥιυЕІеі", u"ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёї"},
    {0x030A, u"AaUu", u"ÅåŮů"},
    {0x030B, u"OoUu", u"ŐőŰű"},
    {0x030C, u"CcDdEeLlNnRrSsTtZz", u"ČčĎďĚěĽľŇňŘřŠšŤťŽž"},
    {0x0326, u"SsTt", u"ȘșȚț"},
    {0x0327, u"CcGgKkLlNnRrSsTt", u"ÇçĢģĶķĻļŅņŖŗŞşŢţ"},
    {0x0328, u"AaEeIiUu", u"ĄąĘęĮįŲų"},
    {0x0338, u"=<>", u"≠≮≯"},
};

static int index_of(const char16_t *codes, uint32_t code) {
    for (int i = 0; codes[i]; i++)
        if (codes[i] == code)
            return i;
    return -1;
}

uint32_t accent_join(uint32_t base, uint32_t mark) {
    for (size_t i = 0; i < COUNT_OF(accents); i++) {
        int at = accents[i].mark == mark ? index_of(accents[i].bases, base) : -1;
        if (at >= 0)
            return accents[i].joined[at];
    }
    return 0;
}

bool accent_split(uint32_t code, uint32_t *base, uint32_t *mark) {
    for (size_t i = 0; i < COUNT_OF(accents); i++) {
        int at = index_of(accents[i].joined, code);
        if (at >= 0) {
            *base = accents[i].bases[at];
            *mark = accents[i].mark;
            return true;
        }
    }
    return false;
}
