/* Our options start with two dashes, which libFuzzer passes over. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/log.h"
#include "protocols/registry.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/virtual_clock.h"

/* Ten seconds before summer time begins in this zone. */
#define TIME_ZONE "CET-1CEST,M3.5.0,M10.5.0/3"
#define WALL_TIME 1774745990

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static const struct target *const targets[] = {&config_target, &commands_target, &text_target,
                                               &state_target,  &http_target,     &template_target};

static const struct target *target;
static const char *scratch;

const char *scratch_folder(void) {
    return scratch;
}

void seed_save(const char *format, ...) {
    static unsigned count;
    AUTO_FREE char *name = must_format("seed-%u", ++count);
    AUTO_FREE char *seed = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&seed, format, arguments);
    va_end(arguments);
    require(length >= 0, "out of memory");
    scratch_write(name, (struct input){(const uint8_t *)seed, length});
}

/* What follows `name` in the argument that starts with it, or NULL. */
static const char *find_option(char **arguments, const char *name) {
    for (; *arguments; arguments++)
        if (strncmp(*arguments, name, strlen(name)) == 0)
            return *arguments + strlen(name);
    return NULL;
}

static const struct target *find_target(const char *name) {
    struct problem problem;
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (strcmp(targets[i]->name, name) == 0)
            return targets[i];
    answers_protocol = protocol_find(name, &problem);
    return answers_protocol ? &answers_target : NULL;
}

static void list_targets(void) {
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        puts(targets[i]->name);
    for (size_t i = 0; protocols[i]; i++)
        puts(protocols[i]->name);
}

static void on_log(int priority, const char *line) {
    if (log_is_enabled(LOG_DEBUG))
        fprintf(stderr, "%12.6f <%d> %s\n", (double)clock_now() / SECOND, priority, line);
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    const char *name = find_option(*arguments, "--target=");
    const char *folder = find_option(*arguments, "--scratch=");
    (void)count;
    if (find_option(*arguments, "--list")) {
        list_targets();
        exit(0);
    }
    target = name ? find_target(name) : NULL;
    scratch = folder ? realpath(folder, NULL) : NULL;
    if (!target || !scratch) {
        fputs(
            "Usage: displayd-fuzz --list\n"
            "       displayd-fuzz --target=NAME --scratch=FOLDER --sow\n"
            "       displayd-fuzz --target=NAME --scratch=FOLDER [--log] [LIBFUZZER ARGUMENT]...\n",
            stderr);
        exit(2);
    }
    unsetenv("CREDENTIALS_DIRECTORY");
    setenv("TZ", TIME_ZONE, true);
    tzset();
    log_set_sink(on_log);
    log_set_level(find_option(*arguments, "--log") ? LOG_DEBUG : LOG_INFO);
    if (find_option(*arguments, "--sow")) {
        target->sow();
        exit(0);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    virtual_clock_set_wall(WALL_TIME);
    target->run(&(struct input){bytes, length});
    return 0;
}
