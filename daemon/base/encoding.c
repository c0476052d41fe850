#include "daemon/base/encoding.h"

#include <ctype.h>
#include <string.h>
#include <uchar.h>
#include <unistr.h>

#include "daemon/base/terminal.h"

enum { REPLACEMENT = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF, INCOMPLETE = -2 /* from u8_mbtoucr */ };

/* Reads one code point, and returns how many of the `length` bytes it took: at least one. */
typedef size_t decoder_fn(const uint8_t *bytes, size_t length, uint32_t *code);

/* Windows-1252 is Latin-1 but for 0x80 to 0x9F. */
static size_t decode_windows_1252(const uint8_t *bytes, size_t length, uint32_t *code) {
    static const char16_t others[] = u"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
    (void)length;
    *code = bytes[0] >= 0x80 && bytes[0] < 0xA0 ? others[bytes[0] - 0x80] : bytes[0];
    return 1;
}

static size_t decode_utf8(const uint8_t *bytes, size_t length, uint32_t *code) {
    int used = u8_mbtoucr(code, bytes, length);
    return used > 0 ? (size_t)used : decode_windows_1252(bytes, length, code);
}

/* `high` is the index of a unit's high byte. */
static size_t decode_utf16(const uint8_t *bytes, size_t length, size_t high, uint32_t *code) {
    uint16_t units[2];
    size_t count = MIN(length / 2, COUNT_OF(units));
    *code = REPLACEMENT;
    if (count == 0)
        return length;
    for (size_t i = 0; i < count; i++)
        units[i] = bytes[2 * i + high] << 8 | bytes[2 * i + 1 - high];
    return u16_mbtoucr(code, units, count) == 2 ? 4 : 2;
}

static size_t decode_utf16le(const uint8_t *bytes, size_t length, uint32_t *code) {
    return decode_utf16(bytes, length, 1, code);
}

static size_t decode_utf16be(const uint8_t *bytes, size_t length, uint32_t *code) {
    return decode_utf16(bytes, length, 0, code);
}

/*
 * The length of the start of a UTF-8 character, if its text ends there: with the payload, but for
 * line ends and NULs, or with a JSON string. Else 0.
 */
static size_t cut_length(const uint8_t *bytes, size_t length) {
    uint32_t code;
    size_t end = 1;
    while (end < MIN(length, MAX_CODE_BYTES) && (bytes[end] & 0xC0) == 0x80)
        end++;
    if (u8_mbtoucr(&code, bytes, end) != INCOMPLETE)
        return 0;
    size_t after = end;
    while (after < length && (bytes[after] == '\n' || bytes[after] == '\r' || !bytes[after]))
        after++;
    return after == length || bytes[end] == '"' ? end : 0;
}

/* Whether Windows-1252 is the worse reading of such a start: `KÃ` and `abcÅ` are, `Café` is not. */
static bool is_unlike_a_word_end(uint8_t before, const uint8_t *start, size_t length) {
    enum { FIRST_SMALL = 0xDF, FOUR_BYTES = 0xF0 };
    if (strchr("\xC2\xC3\xCE\xCF\xD0\xD1\xE2", start[0]))
        return true;
    if (start[0] < FIRST_SMALL)
        return islower(before);
    return !isalpha(before) ? start[0] >= FOUR_BYTES || length > 1 : length > 2;
}

/*
 * Text is UTF-8 unless it has more stray bytes than multi-byte letters: one letter that was cut
 * short must not garble the others, and Latin-1 forms a valid sequence only by rare accident.
 */
static bool is_utf8(const uint8_t *bytes, size_t length) {
    size_t letters = 0, strays = 0;
    for (size_t at = 0; at < length;) {
        uint32_t code;
        int used = u8_mbtoucr(&code, bytes + at, length - at);
        size_t cut = used < 0 ? cut_length(bytes + at, length - at) : 0;
        letters += used > 1;
        strays +=
            used < 0 && !(cut && is_unlike_a_word_end(at ? bytes[at - 1] : 0, bytes + at, cut));
        at += used > 0 ? (size_t)used : MAX(cut, 1);
    }
    return letters >= strays;
}

static decoder_fn *choose_decoder(const void *bytes, size_t length) {
    if (length >= 2 && memcmp(bytes, "\xFF\xFE", 2) == 0)
        return decode_utf16le;
    if (length >= 2 && memcmp(bytes, "\xFE\xFF", 2) == 0)
        return decode_utf16be;
    if (length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0)
        return decode_utf8;
    return is_utf8(bytes, length) ? decode_utf8 : decode_windows_1252;
}

void buffer_add_code(struct buffer *text, uint32_t code) {
    uint8_t bytes[MAX_CODE_BYTES];
    int length = u8_uctomb(bytes, code, sizeof bytes);
    if (length > 0)
        buffer_add(text, bytes, (size_t)length);
    else
        buffer_add_text(text, "\uFFFD");
}

static void add_decoded(struct buffer *text, const uint8_t *bytes, size_t length) {
    decoder_fn *decode = choose_decoder(bytes, length);
    uint32_t previous = 0, code = 0;
    size_t nuls = 0; /* held back until more text follows */
    for (size_t at = 0; at < length; previous = code) {
        size_t cut = decode == decode_utf8 ? cut_length(bytes + at, length - at) : 0;
        at += cut ? cut : decode(bytes + at, length - at, &code);
        nuls += !cut && code == 0;
        if (cut || code == 0 || (code == BYTE_ORDER_MARK && text->length == 0) ||
            (code == '\n' && previous == '\r'))
            continue;
        for (; nuls && code != '\n' && code != '\r'; nuls--)
            buffer_add_code(text, REPLACEMENT);
        buffer_add_code(text, code == '\r' ? '\n' : code);
    }
    if (text->length)
        text->length = terminal_strip(text->data);
}

/* Whether it is UTF-8 in which there is nothing to drop or replace. */
static bool is_clean(const uint8_t *bytes, size_t length) {
    for (size_t at = 0; at < length;) {
        if ((int8_t)bytes[at] >= ' ' || bytes[at] == '\n') {
            at++;
            continue;
        }
        uint32_t code;
        int used = u8_mbtoucr(&code, bytes + at, length - at);
        if (used < 0 || code_is_control(code) || code == BYTE_ORDER_MARK)
            return false;
        at += (size_t)used;
    }
    return true;
}

char *text_decode(const void *bytes, size_t length) {
    struct buffer text = {0};
    if (is_clean(bytes, length))
        buffer_add(&text, bytes, length);
    else
        add_decoded(&text, bytes, length);
    if (text.length && text.data[text.length - 1] == '\n')
        text.data[text.length - 1] = '\0';
    return buffer_take(&text);
}

size_t utf8_count(const char *text) {
    size_t count = 0;
    for (; *text; text++)
        count += (*text & 0xC0) != 0x80;
    return count;
}

bool has_control_character(const char *text) {
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        uint32_t code = *at;
        at += code <= LAST_ASCII ? 1 : u8_mbtouc(&code, at, u8_strnlen(at, MAX_CODE_BYTES));
        if (code_is_control(code))
            return true;
    }
    return false;
}

const char *text_after(const char *text, const char *prefix) {
    size_t length = strlen(prefix);
    return strncasecmp(text, prefix, length) == 0 ? text + length : NULL;
}
