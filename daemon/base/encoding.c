#include "daemon/base/encoding.h"

#include <string.h>

#include "daemon/base/buffer.h"
#include "protocols/core/frame.h"

enum {
    REPLACEMENT = 0xFFFD,
    BYTE_ORDER_MARK = 0xFEFF,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_END = 0xE000,
    LAST_CODE = 0x10FFFF,
};

/* Reads one code point, and returns how many of the `length` bytes it took: at least one. */
typedef size_t decoder_fn(const uint8_t *bytes, size_t length, uint32_t *code);

static bool is_surrogate(uint32_t code) {
    return code >= HIGH_SURROGATE && code < SURROGATE_END;
}

size_t utf8_decode(const char *bytes, size_t length, uint32_t *code) {
    static const uint32_t lowest[] = {0, 0x80, 0x800, 0x10000};
    if (length == 0)
        return 0;
    uint8_t lead = (uint8_t)bytes[0];
    if (lead < 0x80) {
        *code = lead;
        return 1;
    }
    size_t tail = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    if (tail == 0 || lead >= 0xF8 || tail >= length)
        return 0;
    uint32_t value = lead & (0x3FU >> tail);
    for (size_t i = 1; i <= tail; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3F);
    }
    if (value < lowest[tail] || value > LAST_CODE || is_surrogate(value))
        return 0;
    *code = value;
    return tail + 1;
}

size_t utf8_count(const char *text) {
    size_t count = 0;
    for (; *text; text++)
        count += (*text & 0xC0) != 0x80;
    return count;
}

/* Windows-1252 is Latin-1 but for these. */
static uint32_t from_windows_1252(uint8_t byte) {
    static const char row[] = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
    uint32_t code = byte;
    if (byte >= 0x80 && byte < 0xA0)
        for (size_t i = 0x80, at = 0; i <= byte; i++)
            at += utf8_decode(row + at, sizeof row - at, &code);
    return code;
}

static size_t decode_windows_1252(const uint8_t *bytes, size_t length, uint32_t *code) {
    (void)length;
    *code = from_windows_1252(bytes[0]);
    return 1;
}

static size_t decode_utf8(const uint8_t *bytes, size_t length, uint32_t *code) {
    size_t used = utf8_decode((const char *)bytes, length, code);
    return used ? used : decode_windows_1252(bytes, length, code);
}

static size_t decode_utf16(const uint8_t *bytes, size_t length, size_t high, uint32_t *code) {
    *code = REPLACEMENT;
    if (length < 2)
        return length;
    uint32_t first = bytes[high] << 8 | bytes[1 - high];
    uint32_t second = length < 4 ? 0 : bytes[2 + high] << 8 | bytes[3 - high];
    if (!is_surrogate(first)) {
        *code = first;
    } else if (first < LOW_SURROGATE && is_surrogate(second) && second >= LOW_SURROGATE) {
        *code = 0x10000 + ((first - HIGH_SURROGATE) << 10) + (second - LOW_SURROGATE);
        return 4;
    }
    return 2;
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
static bool is_utf8(const char *bytes, size_t length) {
    size_t letters = 0, strays = 0;
    for (size_t at = 0; at < length;) {
        uint32_t code;
        size_t used = utf8_decode(bytes + at, length - at, &code);
        letters += used > 1;
        strays += used == 0;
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

static void add_decoded(struct buffer *text, const uint8_t *bytes, size_t length) {
    decoder_fn *decode = choose_decoder(bytes, length);
    uint32_t previous = 0, code;
    for (size_t at = 0; at < length; previous = code) {
        at += decode(bytes + at, length - at, &code);
        if ((code == BYTE_ORDER_MARK && text->length == 0) || (code == '\n' && previous == '\r'))
            continue;
        char encoded[4];
        uint32_t clean = code == '\r' ? '\n' : code == 0 ? REPLACEMENT : code;
        buffer_add(text, encoded, utf8_encode(clean, encoded));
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

bool has_control_character(const char *text) {
    for (const uint8_t *at = (const uint8_t *)text; *at; at++)
        if (*at < ' ' || *at == 0x7F || (*at == 0xC2 && at[1] < 0xA0))
            return true;
    return false;
}

const char *text_after(const char *text, const char *prefix) {
    size_t length = strlen(prefix);
    return strncasecmp(text, prefix, length) == 0 ? text + length : NULL;
}
