#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/load.h"
#include "daemon/probe/probe.h"
#include "daemon/service.h"

static int check_config(const struct options *options) {
    struct problem problem;
    struct config *config = load_config(options, &problem);
    if (!config) {
        log_error(NULL, "%s", problem.message);
        return EXIT_CONFIG;
    }
    printf("%s is valid: %zu display%s\n", options->config_path ? options->config_path : "the demo",
           config->display_count, config->display_count == 1 ? "" : "s");
    config_free(config);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv) {
    struct options options;
    if (!options_parse(argc, argv, &options))
        return EXIT_USAGE;
    if (options.verbose)
        log_set_level(LOG_DEBUG);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    switch (options.mode) {
    case MODE_RUN:
        return service_run(&options);
    case MODE_CHECK:
        return check_config(&options);
    case MODE_LIST_PORTS:
        return probe_list_ports();
    case MODE_PROBE:
        return probe_port(options.probe_port);
    case MODE_HELP:
        options_print_help();
        break;
    case MODE_VERSION:
        puts("displayd " DISPLAYD_VERSION);
        break;
    }
    return EXIT_SUCCESS;
}
