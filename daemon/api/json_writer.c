#include "daemon/api/json_writer.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistr.h>

#include "daemon/base/encoding.h"

static size_t plain_length(const char *text, size_t length) {
    size_t plain = 0;
    while (plain < length && (uint8_t)text[plain] >= ' ' && (uint8_t)text[plain] < 0x7F &&
           text[plain] != '"' && text[plain] != '\\')
        plain++;
    return plain;
}

/* Returns how many bytes it took. */
static size_t add_special(struct buffer *out, const char *text, size_t length) {
    uint32_t code; /* U+FFFD for a stray byte */
    int used = u8_mbtoucr(&code, (const uint8_t *)text, length);
    if (code == '"' || code == '\\' || code == '\n')
        buffer_printf(out, "\\%c", code == '\n' ? 'n' : (char)code);
    else if (used < 0 || code_is_control(code))
        buffer_printf(out, "\\u%04" PRIx32, code);
    else
        buffer_add(out, text, (size_t)used);
    return (size_t)MAX(used, 1);
}

static void add_escaped(struct buffer *out, const char *text, size_t length) {
    buffer_add(out, "\"", 1);
    for (size_t at = 0; at < length;) {
        size_t plain = plain_length(text + at, length - at);
        buffer_add(out, text + at, plain);
        at += plain;
        if (at < length)
            at += add_special(out, text + at, length - at);
    }
    buffer_add(out, "\"", 1);
}

static void add_string(struct buffer *out, const char *text, size_t length) {
    if (plain_length(text, length) < length) {
        add_escaped(out, text, length);
        return;
    }
    char *quoted = buffer_extend(out, length + 2);
    quoted[0] = quoted[length + 1] = '"';
    memcpy(quoted + 1, text, length);
}

/* No value ends in any of these, so after them no comma is due. */
static bool is_at_start(const struct buffer *out) {
    return out->length == 0 || strchr("{[: \n", out->data[out->length - 1]);
}

static void begin_value(struct buffer *out, const char *key) {
    if (!is_at_start(out))
        *buffer_extend(out, 1) = ',';
    if (key) {
        add_string(out, key, strlen(key));
        *buffer_extend(out, 1) = ':';
    }
}

void json_put_raw(struct buffer *out, const char *key, const char *json) {
    begin_value(out, key);
    buffer_add_text(out, json);
}

void json_begin_object(struct buffer *out, const char *key) {
    json_put_raw(out, key, "{");
}

void json_end_object(struct buffer *out) {
    buffer_add(out, "}", 1);
}

void json_begin_array(struct buffer *out, const char *key) {
    json_put_raw(out, key, "[");
}

void json_end_array(struct buffer *out) {
    buffer_add(out, "]", 1);
}

void json_put_text(struct buffer *out, const char *key, const char *text) {
    begin_value(out, key);
    if (text)
        add_string(out, text, strlen(text));
    else
        buffer_add_text(out, "null");
}

void json_put_integer(struct buffer *out, const char *key, int64_t integer) {
    begin_value(out, key);
    buffer_printf(out, "%" PRId64, integer);
}

void json_put_number(struct buffer *out, const char *key, double number) {
    begin_value(out, key);
    if (isfinite(number))
        buffer_printf(out, "%.15g", number);
    else
        buffer_add_text(out, "null");
}

void json_put_boolean(struct buffer *out, const char *key, bool boolean) {
    json_put_raw(out, key, boolean ? "true" : "false");
}

void json_put_seconds(struct buffer *out, const char *key, usec_t duration) {
    if (duration % SECOND == 0)
        json_put_integer(out, key, (int64_t)(duration / SECOND));
    else
        json_put_number(out, key, (double)duration / SECOND);
}

void json_put_time(struct buffer *out, const char *key, int64_t wall) {
    time_t seconds = (time_t)(wall / (int64_t)SECOND);
    struct tm utc = {0};
    gmtime_r(&seconds, &utc);
    begin_value(out, key);
    buffer_printf(out, "\"%04d-%02d-%02dT%02d:%02d:%02d.%03dZ\"", utc.tm_year + 1900,
                  utc.tm_mon + 1, utc.tm_mday, utc.tm_hour, utc.tm_min, utc.tm_sec,
                  (int)((usec_t)wall % SECOND / MSEC));
}

void json_put_bytes(struct buffer *out, const char *key, const uint8_t *bytes, size_t length) {
    static const char digits[] = "0123456789ABCDEF";
    json_put_raw(out, key, "\"");
    for (size_t i = 0; i < length; i++)
        buffer_add(out, (char[]){digits[bytes[i] / 16], digits[bytes[i] % 16]}, 2);
    buffer_add(out, "\"", 1);
}

static void put_field(struct buffer *out, const struct field *field, const uint8_t *bytes) {
    switch (field->type) {
    case FIELD_NUMBER:
        json_put_number(out, field->name, field->number);
        break;
    case FIELD_BOOLEAN:
        json_put_boolean(out, field->name, field->number != 0);
        break;
    case FIELD_TEXT:
        begin_value(out, field->name);
        add_string(out, (const char *)bytes, field->length);
        break;
    case FIELD_BYTES:
        json_put_bytes(out, field->name, bytes, field->length);
        break;
    }
}

void json_put_fields(struct buffer *out, const char *key, const struct fields *fields) {
    json_begin_object(out, key);
    for (size_t i = 0; i < fields->count; i++)
        put_field(out, &fields->items[i], fields->storage + fields->items[i].offset);
    json_end_object(out);
}
