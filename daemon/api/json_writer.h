/*
 * Writes JSON straight into a buffer, placing the commas itself. `key` is NULL inside an array and
 * at the top. Any text comes out as valid JSON in valid UTF-8.
 */
#pragma once

#include "daemon/base/buffer.h"
#include "protocols/core/fields.h"

void json_begin_object(struct buffer *out, const char *key);
void json_end_object(struct buffer *out);
void json_begin_array(struct buffer *out, const char *key);
void json_end_array(struct buffer *out);

/* NULL is null. */
void json_put_text(struct buffer *out, const char *key, const char *text);
void json_put_integer(struct buffer *out, const char *key, int64_t integer);
/* To 15 digits, so that 4.97 stays 4.97. */
void json_put_number(struct buffer *out, const char *key, double number);
void json_put_boolean(struct buffer *out, const char *key, bool boolean);
void json_put_seconds(struct buffer *out, const char *key, usec_t duration);
/* A wall-clock time, as "2026-01-31T08:00:00.123Z". */
void json_put_time(struct buffer *out, const char *key, int64_t wall);
/* As hex. */
void json_put_bytes(struct buffer *out, const char *key, const uint8_t *bytes, size_t length);
/* `json` is already JSON. */
void json_put_raw(struct buffer *out, const char *key, const char *json);
/* As an object; bytes are hex. */
void json_put_fields(struct buffer *out, const char *key, const struct fields *fields);
