#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/api/json_reader.h"
#include "tests/fuzz/fuzz.h"

enum { ANY_NESTING = 64, LAST_CODE = 0x10FFFF };

void require_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("broken promise: ", stderr);
    vfprintf(stderr, format, arguments);
    fputs("\n", stderr);
    va_end(arguments);
    abort();
}

/* By the C library, so that our decoder is not its own judge. */
void require_utf8(const char *text, size_t length) {
    static locale_t utf8;
    utf8 = utf8 ? utf8 : newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    require(utf8, "the locale C.UTF-8 is missing");
    require(strlen(text) == length, "a NUL follows %s", text);
    AUTO_FREE wchar_t *codes = must_allocate((length + 1) * sizeof *codes);
    locale_t before = uselocale(utf8);
    size_t count = mbstowcs(codes, text, length + 1);
    uselocale(before);
    require(count != (size_t)-1, "not UTF-8: %s", text);
    for (size_t i = 0; i < count; i++)
        require(codes[i] <= LAST_CODE, "beyond Unicode: %s", text);
}

void require_json(const char *text, size_t length) {
    struct problem problem;
    require_utf8(text, length);
    AUTO_JSON *json = json_parse(text, ANY_NESTING, &problem);
    require(json, "not JSON (%s): %s", problem.message, text);
}
