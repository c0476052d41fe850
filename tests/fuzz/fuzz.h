/* What the fuzz targets share. They are one program; `--target=NAME` picks one. */
#pragma once

#include "daemon/base/buffer.h"
#include "protocols/core/protocol.h"
#include "tests/fuzz/input.h"

struct target {
    const char *name;
    void (*run)(struct input *input);
    void (*sow)(void); /* calls `seed_save` for each of its first inputs */
};

extern const struct target config_target, commands_target, text_target, state_target, http_target,
    template_target;
/* One run for each protocol, under the protocol's name. */
extern const struct target answers_target;
extern const struct protocol *answers_protocol;

/* Writes one more file into the scratch folder. */
void seed_save(const char *format, ...) PRINTF_LIKE(1);

/* The only folder whose files a target may read. */
const char *scratch_folder(void);
void scratch_write(const char *name, struct input content);

/* Each aborts, so that libFuzzer keeps the input. */
#define require(condition, ...) ((condition) ? (void)0 : require_fail(__VA_ARGS__))
_Noreturn void require_fail(const char *format, ...) PRINTF_LIKE(1);
void require_utf8(const char *text, size_t length);
void require_json(const char *text, size_t length);

/* Declares both sides of a function that CMakeLists.txt has the linker wrap. */
#define WRAPPED(function) __typeof__(function) __wrap_##function, __real_##function
