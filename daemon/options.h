/* The command line. */
#pragma once

#include "protocols/core/basics.h"

enum { EXIT_USAGE = 2, EXIT_CONFIG = 78 };

enum mode { MODE_RUN, MODE_CHECK, MODE_LIST_PORTS, MODE_PROBE, MODE_HELP, MODE_VERSION };

struct options {
    enum mode mode;
    const char *config_path; /* NULL for a demo without one */
    const char *probe_port;
    bool demo;
    bool verbose;
};

/* False after a message on standard error. */
bool options_parse(int argc, char **argv, struct options *options);
void options_print_help(void);
