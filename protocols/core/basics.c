#include "protocols/core/basics.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *must_have(void *memory) {
    if (!memory) {
        fputs("displayd: out of memory\n", stderr);
        abort();
    }
    return memory;
}

/* glibc's calloc takes nothing from the cache that its free fills, which then only holds memory. */
void *must_allocate(size_t size) {
    void *memory = must_have(malloc(size ? size : 1));
    explicit_bzero(memory, size);
    return memory;
}

void *must_copy(const void *bytes, size_t size) {
    void *copy = must_allocate(size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *must_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return must_have(length < 0 ? NULL : text);
}

void *must_resize(void *memory, size_t size) {
    return must_have(realloc(memory, size ? size : 1));
}

char *must_copy_text(const char *text) {
    return text ? must_copy(text, strlen(text) + 1) : NULL;
}

void free_pointee(void *pointer_to_pointer) {
    free(*(void **)pointer_to_pointer);
}
