#include "daemon/base/buffer.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 128, READ_SIZE = 4096 };

/* Returns where `length` more bytes and a NUL can go. */
static char *reserve(struct buffer *buffer, size_t length) {
    size_t needed = buffer->length + length + 1;
    if (!buffer->data || needed > buffer->capacity) {
        buffer->capacity = MAX(needed, MAX(2 * buffer->capacity, FIRST_CAPACITY));
        buffer->data = must_resize(buffer->data, buffer->capacity);
    }
    return buffer->data + buffer->length;
}

char *buffer_extend(struct buffer *buffer, size_t length) {
    char *end = reserve(buffer, length);
    end[length] = '\0';
    buffer->length += length;
    return end;
}

void buffer_add(struct buffer *buffer, const void *bytes, size_t length) {
    char *end = buffer_extend(buffer, length);
    if (length)
        memcpy(end, bytes, length);
}

void buffer_add_text(struct buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

void buffer_printf(struct buffer *buffer, const char *format, ...) {
    for (size_t length = 0;;) {
        char *end = reserve(buffer, length);
        size_t room = buffer->capacity - buffer->length;
        va_list arguments;
        va_start(arguments, format);
        int needed = vsnprintf(end, room, format, arguments);
        va_end(arguments);
        assert(needed >= 0);
        length = (size_t)needed;
        if (length < room) {
            buffer->length += length;
            return;
        }
    }
}

void buffer_drop(struct buffer *buffer, size_t length) {
    assert(length <= buffer->length);
    buffer->length -= length;
    if (length)
        memmove(buffer->data, buffer->data + length, buffer->length + 1);
}

const char *buffer_text(const struct buffer *buffer) {
    return buffer->data ? buffer->data : "";
}

char *buffer_take(struct buffer *buffer) {
    char *text = buffer->data ? buffer->data : must_allocate(1);
    *buffer = (struct buffer){0};
    return text;
}

void buffer_free(struct buffer *buffer) {
    free(buffer->data);
    *buffer = (struct buffer){0};
}

static int read_all(struct buffer *buffer, int fd, size_t limit) {
    char chunk[READ_SIZE];
    for (size_t total = 0; total <= limit;) {
        ssize_t length = read(fd, chunk, sizeof chunk);
        if (length < 0)
            return errno;
        buffer_add(buffer, chunk, (size_t)length);
        if (length == 0)
            return 0;
        total += (size_t)length;
    }
    return EFBIG;
}

bool buffer_read_file(struct buffer *buffer, const char *path, size_t limit) {
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return false;
    int error = read_all(buffer, fd, limit);
    close(fd);
    errno = error;
    return error == 0;
}

uint64_t hash_extend(uint64_t hash, const void *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001B3);
    return hash;
}

uint64_t hash_bytes(const void *bytes, size_t length) {
    return hash_extend(EMPTY_HASH, bytes, length);
}

uint64_t hash_text(const char *text) {
    return hash_bytes(text, text ? strlen(text) : 0);
}
