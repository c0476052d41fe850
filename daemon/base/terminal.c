#include "daemon/base/terminal.h"

#include <string.h>

enum { ESCAPE = 0x1B, BELL = 0x07, SHIFT_OUT = 0x0E, SHIFT_IN = 0x0F };

/*
 * U+009B and U+009C are short for ESC [ and ESC \. Their neighbours are more often what is left of
 * UTF-8 that was encoded twice, and must not swallow the line.
 */
static const char *skip_introducer(const char *at, char *kind) {
    uint8_t first = (uint8_t)at[0], second = first ? (uint8_t)at[1] : 0;
    if (first == ESCAPE)
        *kind = (char)second;
    else if (first == 0xC2 && (second == 0x9B || second == 0x9C))
        *kind = (char)(second - 0x40);
    else
        return NULL;
    return at + 1 + (second != 0);
}

/* Parameters from ' ' up to `first_final`, and then one final character. */
static const char *skip_parameters(const char *at, char first_final) {
    while (*at >= ' ' && *at < first_final)
        at++;
    return at + (*at >= first_final && *at <= '~');
}

/* A title or a link. One that lacks its terminator ends with the line. */
static const char *skip_string(const char *at) {
    char kind;
    while (*at && *at != '\n' && *at != BELL && !skip_introducer(at, &kind))
        at++;
    const char *after = skip_introducer(at, &kind);
    return after && kind == '\\' ? after : at;
}

/* `at` itself if no sequence starts there. */
static const char *skip_sequence(const char *at) {
    char kind;
    const char *rest = skip_introducer(at, &kind);
    if (!rest)
        return at + (*at == BELL || *at == SHIFT_OUT || *at == SHIFT_IN);
    if (!kind)
        return rest;
    if (kind == '[')
        return skip_parameters(rest, '@');
    if (strchr("]PX^_", kind))
        return skip_string(rest);
    return *at == ESCAPE && kind >= ' ' && kind <= '~' ? skip_parameters(at + 1, '0') : at;
}

size_t terminal_strip(char *text) {
    char *out = text;
    for (const char *at = text; *at;) {
        const char *after = skip_sequence(at);
        if (after == at)
            *out++ = *at++;
        else
            at = after;
    }
    *out = '\0';
    return (size_t)(out - text);
}
