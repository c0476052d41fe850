#include "tests/support/quirks.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "protocols/core/emulation/emulator.h"
#include "tests/support/check.h"

enum { FEW_VALUES = 8 };

struct runner {
    const struct protocol *protocol;
    const struct quirk_need *needs;
    const char *only;
    suite_fn *suite;
    unsigned failures;
};

/* What a failed case leaves behind stays in the child. Its output is shown only if it is news. */
static bool suite_passes(const struct runner *runner, const struct quirk_need *need,
                         const char *option, bool is_meant_to) {
    const char *hardware = need->hardware ? need->hardware : runner->protocol->example;
    AUTO_FREE char *config = must_format("emulator = %s\n%s\n", need->quirk, option ? option : "");
    FILE *output = must_have(tmpfile());
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        dup2(fileno(output), STDERR_FILENO);
        if (!is_meant_to)
            setenv("CMOCKA_TEST_ABORT", "1", 1); /* one failure is enough */
        _exit(!freopen("/dev/null", "w", stdout) ||
              runner->suite(hardware ? hardware : "", config));
    }
    int status = -1;
    waitpid(child, &status, 0);
    char line[256];
    fseek(output, 0, SEEK_SET);
    while (status != 0 && is_meant_to && fgets(line, sizeof line, output))
        fputs(line, stderr);
    fclose(output);
    return status == 0;
}

static void complain(struct runner *runner, const char *quirk, const char *what) {
    fprintf(stderr, "FAILED: %s %s %s; see quirk_needs.h\n", runner->protocol->name, quirk, what);
    runner->failures++;
}

static void run_need(struct runner *runner, const struct quirk_need *need) {
    if (runner->only && strcmp(runner->only, need->quirk) != 0)
        return;
    if (!need->hopeless && !suite_passes(runner, need, need->option, true))
        complain(runner, need->quirk,
                 need->option ? "fails even with its option" : "fails with the default options");
    if ((need->hopeless || need->option) && suite_passes(runner, need, NULL, false))
        complain(runner, need->quirk, "passes with the default options, but is listed");
}

static bool concerns(const struct runner *runner, const struct quirk_need *need) {
    AUTO_FREE char *names = must_format(" %s ", need->protocols);
    AUTO_FREE char *name = must_format(" %s ", runner->protocol->name);
    return strstr(names, name);
}

/* With a NULL value, whether any is. */
static bool is_listed(const struct runner *runner, const struct param *quirk, const char *value) {
    AUTO_FREE char *wanted = must_format("%s=%s", quirk->name, value ? value : "");
    for (const struct quirk_need *need = runner->needs; need->protocols; need++)
        if (concerns(runner, need) && !strncmp(need->quirk, wanted, strlen(wanted) + !!value))
            return true;
    return false;
}

static void run_value(struct runner *runner, const struct param *quirk, const char *value) {
    AUTO_FREE char *setting = must_format("%s=%s", quirk->name, value);
    bool is_default = quirk->fallback && strcmp(quirk->fallback, value) == 0;
    if (!is_default && !is_listed(runner, quirk, value))
        run_need(runner, &(struct quirk_need){.quirk = setting});
}

static void run_number(struct runner *runner, const struct param *quirk, double number) {
    AUTO_FREE char *value = must_format("%g", number);
    run_value(runner, quirk, value);
}

static void run_quirk(struct runner *runner, const struct param *quirk) {
    if (quirk->type == PARAM_BOOLEAN || quirk->type == PARAM_CHOICE) {
        const char *const *values = quirk->choices ? quirk->choices : CHOICES("false", "true");
        for (; *values; values++)
            run_value(runner, quirk, *values);
    } else if (quirk->type == PARAM_INTEGER && quirk->max - quirk->min < FEW_VALUES) {
        for (long number = (long)quirk->min; number <= (long)quirk->max; number++)
            run_number(runner, quirk, (double)number);
    } else if (quirk->type == PARAM_INTEGER || quirk->type == PARAM_NUMBER) {
        run_number(runner, quirk, quirk->min);
        run_number(runner, quirk, quirk->max);
    } else if (!is_listed(runner, quirk, NULL)) {
        complain(runner, quirk->name, "is free text, and no value is listed");
    }
}

unsigned quirks_run(const struct protocol *protocol, const struct quirk_need *needs,
                    const char *only, suite_fn *suite) {
    struct runner runner = {protocol, needs, only, suite, 0};
    for (const struct param *quirk = protocol->emulator->quirks; quirk && quirk->name; quirk++)
        run_quirk(&runner, quirk);
    if (protocol_default_transport(protocol) == TRANSPORT_SERIAL)
        run_value(&runner, &(struct param){.name = "stray_zero"}, "true");
    for (const struct quirk_need *need = needs; need->protocols; need++)
        if (concerns(&runner, need))
            run_need(&runner, need);
    return runner.failures;
}
