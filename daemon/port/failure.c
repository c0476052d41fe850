#include "daemon/port/failure.h"

enum { MAX_QUOTED = 8 };

static void describe_absence(const struct display_config *config, struct problem *problem) {
    const struct setup *setup = &config->setup;
    problem_set(problem, PROBLEM_TIMEOUT, "no answer on %s", config->port);
    if (setup->transport == TRANSPORT_SERIAL)
        problem_append(problem, " at %u baud; check the power, the cable, the baud rate%s",
                       setup->baud,
                       setup->address == UNADDRESSED ? " and the protocol" : " and the address");
    else if (setup->transport == TRANSPORT_I2C)
        problem_append(problem, " at address 0x%02X; check the power, the wiring and the address",
                       setup->address);
    else
        problem_append(problem, "; check the power and the wiring");
}

static void append_purpose(const struct dialog *dialog, struct problem *problem) {
    static const char *const purposes[] = {
        [JOB_HELLO] = "the greeting", [JOB_SETUP] = "the set-up",
        [JOB_DRAW] = "drawing",       [JOB_CHECK] = "the regular check",
        [JOB_BEEP] = "a beep",        [JOB_IDENTIFY] = "identifying it",
    };
    const struct job *job = &dialog->job;
    if (job->kind == JOB_READ)
        problem_append(problem, ", for reading %s",
                       dialog->capabilities->sensors[job->sensor].name);
    else if (job->kind == JOB_NATIVE)
        problem_append(problem, ", for %s", job->native->name);
    else if (job->kind < COUNT_OF(purposes) && purposes[job->kind])
        problem_append(problem, ", for %s", purposes[job->kind]);
}

/* Such as `the command 1B 3C, for reading light`. */
static void append_command(const struct dialog *dialog, struct problem *problem) {
    const struct exchange *exchange = &dialog->exchange;
    problem_append(problem, exchange->length ? "the command" : "a read");
    for (size_t i = 0; i < MIN(exchange->length, MAX_QUOTED); i++)
        problem_append(problem, " %02X", exchange->bytes[i]);
    if (exchange->length > MAX_QUOTED)
        problem_append(problem, " ...");
    append_purpose(dialog, problem);
}

void failure_describe_silence(const struct display_config *config, bool job_answered,
                              struct dialog *dialog) {
    if (dialog->job.kind == JOB_HELLO && !job_answered) {
        describe_absence(config, &dialog->problem);
        return;
    }
    problem_set(&dialog->problem, PROBLEM_TIMEOUT, "no answer on %s to ", config->port);
    append_command(dialog, &dialog->problem);
}

/* A time-out names its command by itself. */
struct problem failure_explain(const struct dialog *dialog) {
    struct problem problem = dialog->problem;
    if (dialog->job.kind != JOB_HELLO && problem.code == PROBLEM_DEVICE_ERROR) {
        problem_append(&problem, "; that was after ");
        append_command(dialog, &problem);
    } else if (dialog->job.kind != JOB_HELLO && problem.code == PROBLEM_TIMEOUT) {
        problem_append(&problem, ", though the device answers others");
    }
    return problem;
}
