/*
 * displayd-emulator CONFIG: plays the displays of a displayd config, at the ports that it names.
 *
 * It prints {"displays": [NAME, ...]} once the ports exist, then answers each line of standard
 * input with one line (see control.h). It stops at the end of its input, or on a signal.
 */
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sysexits.h>
#include <unistd.h>

#include "daemon/api/json_writer.h"
#include "tests/emulator/control.h"

struct program {
    struct list ports;
    struct watch input_watch;
    struct buffer input;
    bool stopping;
};

/* Bytes that we read late would seem to have come together, without the pauses between them. */
static void process_hurry(void) {
    prctl(PR_SET_TIMERSLACK, 1);
    if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){.sched_priority = 1}) < 0)
        setpriority(PRIO_PROCESS, 0, PRIO_MIN);
}

/* Each pty takes two descriptors. */
static void process_allow_descriptors(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) < 0)
        return;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

static void program_stop(void *context) {
    ((struct program *)context)->stopping = true;
}

static void program_on_input(void *context, uint32_t events) {
    (void)events;
    struct program *program = context;
    struct buffer *input = &program->input;
    char bytes[4096];
    ssize_t length = read(STDIN_FILENO, bytes, sizeof(bytes));
    if (length <= 0) {
        program_stop(program);
        return;
    }
    buffer_add(input, bytes, length);
    for (char *end; (end = memchr(input->data, '\n', input->length));) {
        AUTO_BUFFER answer = {0};
        *end = '\0';
        control_answer(&program->ports, input->data, &answer);
        puts(answer.data);
        buffer_drop(input, end + 1 - input->data);
    }
}

static struct emulated_port *program_port_for(struct program *program,
                                              const struct display_config *display) {
    LIST_FOR_EACH (struct emulated_port, known, &program->ports)
        if (strcmp(known->config->port, display->port) == 0 && display->link != LINK_GPIO)
            return known;
    struct emulated_port *port = emulated_port_new(display);
    if (port)
        list_append(&program->ports, &port->node, port);
    return port;
}

static bool program_start(struct program *program, const struct config *config,
                          struct problem *problem) {
    AUTO_BUFFER greeting = {0};
    json_begin_object(&greeting, NULL);
    json_begin_array(&greeting, "displays");
    for (size_t i = 0; i < config->display_count; i++) {
        struct emulated_port *port = program_port_for(program, config->displays[i]);
        if (!port)
            continue;
        emulated_port_add_unit(port, config->displays[i]);
        json_put_text(&greeting, NULL, config->displays[i]->name);
    }
    json_end_array(&greeting);
    json_end_object(&greeting);

    LIST_FOR_EACH (struct emulated_port, port, &program->ports)
        if (!emulated_port_plug(port, problem))
            return false;
    if (!watch_start(&program->input_watch, STDIN_FILENO, EPOLLIN, program_on_input, program))
        return problem_invalid(problem, "standard input must be a pipe or a terminal");
    puts(greeting.data);
    return true;
}

static bool program_run(const struct config *config, struct problem *problem) {
    struct program program = {0};
    loop_init();
    loop_on_signal(SIGTERM, program_stop, &program);
    loop_on_signal(SIGINT, program_stop, &program);
    bool started = program_start(&program, config, problem);
    while (started && !program.stopping)
        loop_turn(NEVER);

    watch_stop(&program.input_watch);
    buffer_free(&program.input);
    LIST_FOR_EACH (struct emulated_port, port, &program.ports)
        emulated_port_free(port);
    loop_free();
    return started;
}

int main(int argc, char **argv) {
    if (argc != 2 || argv[1][0] == '-') {
        fputs("usage: displayd-emulator CONFIG\n", stderr);
        return 2;
    }
    signal(SIGPIPE, SIG_IGN);
    setvbuf(stdout, NULL, _IOLBF, 0);
    process_allow_descriptors();
    process_hurry();

    struct problem problem = {0};
    struct config *config = config_load(argv[1], false, &problem);
    int status = !config ? EX_CONFIG : program_run(config, &problem) ? EXIT_SUCCESS : EXIT_FAILURE;
    if (status != EXIT_SUCCESS)
        fprintf(stderr, "displayd-emulator: %s\n", problem.message);
    config_free(config);
    return status;
}
