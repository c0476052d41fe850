/* Bytes that grow. Starts zeroed. Once anything was added, `data` ends with a NUL. */
#pragma once

#include "protocols/core/basics.h"

struct buffer {
    char *data;
    size_t length, capacity;
};

#define AUTO_BUFFER CLEANUP(buffer_free) struct buffer

/* Adds that many bytes, which the caller fills in where it returns. */
char *buffer_extend(struct buffer *buffer, size_t length);
void buffer_add(struct buffer *buffer, const void *bytes, size_t length);
void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
/* Removes `length` bytes from the start, and keeps the memory. */
void buffer_drop(struct buffer *buffer, size_t length);
/* Never NULL. */
const char *buffer_text(const struct buffer *buffer);
/* Hands the text to the caller, who frees it, and leaves the buffer empty. Never NULL. */
char *buffer_take(struct buffer *buffer);
void buffer_free(struct buffer *buffer);

/* Adds a whole file. False with errno, which is EFBIG beyond `limit` bytes. Blocks. */
bool buffer_read_file(struct buffer *buffer, const char *path, size_t limit);

/* FNV-1a. Stored state holds such hashes, so the function must not change. */
uint64_t hash_bytes(const void *bytes, size_t length);
#define EMPTY_HASH UINT64_C(0xCBF29CE484222325)
/* From the hash of the bytes before these. */
uint64_t hash_extend(uint64_t hash, const void *bytes, size_t length);
/* NULL counts as "". */
uint64_t hash_text(const char *text);
