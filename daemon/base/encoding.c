#include "daemon/base/encoding.h"

#include <string.h>
#include <uchar.h>
#include <unistr.h>

enum { REPLACEMENT = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF };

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
 * Text is UTF-8 unless it has more stray bytes than multi-byte letters: one letter that was cut
 * short must not garble the others, and Latin-1 forms a valid sequence only by rare accident.
 */
static bool is_utf8(const uint8_t *bytes, size_t length) {
    size_t letters = 0, strays = 0;
    for (size_t at = 0; at < length;) {
        uint32_t code;
        int used = u8_mbtoucr(&code, bytes + at, length - at);
        letters += used > 1;
        strays += used < 0;
        at += MAX(used, 1);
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
    uint32_t previous = 0, code;
    for (size_t at = 0; at < length; previous = code) {
        at += decode(bytes + at, length - at, &code);
        if ((code == BYTE_ORDER_MARK && text->length == 0) || (code == '\n' && previous == '\r'))
            continue;
        buffer_add_code(text, code == '\r' ? '\n' : code == 0 ? REPLACEMENT : code);
    }
}

static bool is_clean_ascii(const uint8_t *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (bytes[i] == 0 || bytes[i] == '\r' || bytes[i] >= 0x80)
            return false;
    return true;
}

char *text_decode(const void *bytes, size_t length) {
    struct buffer text = {0};
    if (is_clean_ascii(bytes, length))
        buffer_add(&text, bytes, length);
    else
        add_decoded(&text, bytes, length);
    if (text.length && text.data[text.length - 1] == '\n')
        text.data[text.length - 1] = '\0';
    return buffer_take(&text);
}

/* ASCII needs no decoding, and most text is nothing else. */
size_t utf8_count(const char *text) {
    size_t ascii = 0;
    while ((signed char)text[ascii] > 0)
        ascii++;
    const char *rest = text + ascii;
    return *rest ? ascii + u8_mbsnlen((const uint8_t *)rest, strlen(rest)) : ascii;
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
