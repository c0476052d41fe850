/* Units, macros and allocation that every layer shares. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A duration, or a point on the monotonic clock, in microseconds. */
typedef uint64_t usec_t;

#define MSEC ((usec_t)1000)
#define SECOND ((usec_t)1000000)
#define NEVER UINT64_MAX

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define CLEANUP(function) __attribute__((cleanup(function)))
#define AUTO_FREE CLEANUP(free_pointee)

/* Expands to a pointer and a length: `exchange_append(exchange, BYTES(0x1B, 0x30))`. */
#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

/* One instant on both clocks. The wall clock may jump; the monotonic one does not. */
struct moment {
    usec_t monotonic;
    int64_t wall; /* microseconds since 1970, UTC */
};

/* All input is bounded, so these treat a lack of memory as fatal. New memory is zeroed. */
void *must_allocate(size_t size) __attribute__((returns_nonnull));
void *must_copy(const void *bytes, size_t size) __attribute__((returns_nonnull));
char *must_format(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
/* For what a library has allocated. */
void *must_have(void *memory) __attribute__((returns_nonnull));
/* The added part is not zeroed. */
void *must_resize(void *memory, size_t size) __attribute__((returns_nonnull));
/* NULL stays NULL. */
char *must_copy_text(const char *text);

void free_pointee(void *pointer_to_pointer);
