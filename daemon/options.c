#include "daemon/options.h"

#include <getopt.h>
#include <stdio.h>

#define DEFAULT_CONFIG "/etc/displayd/displayd.conf"

enum { OPTION_DEMO = 256, OPTION_MODE /* plus the mode */ };

static const struct option long_options[] = {
    {"config", required_argument, NULL, 'c'},
    {"verbose", no_argument, NULL, 'v'},
    {"demo", no_argument, NULL, OPTION_DEMO},
    {"check", no_argument, NULL, OPTION_MODE + MODE_CHECK},
    {"list-ports", no_argument, NULL, OPTION_MODE + MODE_LIST_PORTS},
    {"probe", required_argument, NULL, OPTION_MODE + MODE_PROBE},
    {"help", no_argument, NULL, OPTION_MODE + MODE_HELP},
    {"version", no_argument, NULL, OPTION_MODE + MODE_VERSION},
    {0},
};

void options_print_help(void) {
    puts("Usage: displayd [OPTION]...\n"
         "Put serial, I2C and SPI text displays on MQTT and HTTP.\n"
         "\n"
         "  -c, --config FILE  read FILE instead of " DEFAULT_CONFIG "\n"
         "  -v, --verbose      log the bytes on the wire\n"
         "      --demo         run one emulated display of each protocol; needs no config,\n"
         "                     but adds them to the one that -c names\n"
         "      --check        validate the config and exit\n"
         "      --list-ports   list the serial ports, with their stable names\n"
         "      --probe PORT   find the protocol and baud rate, and print a config section\n"
         "  -h, --help         show this help\n"
         "      --version      show the version\n"
         "\n"
         "SIGHUP reloads the config; SIGTERM stops.\n"
         "Exit status: 0, 1 for a failure at run time, 2 for bad usage, 78 for a bad config.");
}

static bool refuse(const char *why, const char *what) {
    if (why)
        fprintf(stderr, "displayd: %s%s\n", why, what);
    fputs("Try 'displayd --help'.\n", stderr);
    return false;
}

static bool set_mode(struct options *options, enum mode mode) {
    if (options->mode != MODE_RUN && options->mode != mode)
        return refuse("give only one of --check, --list-ports, --probe, --help and --version", "");
    options->mode = mode;
    options->probe_port = mode == MODE_PROBE ? optarg : NULL;
    return true;
}

bool options_parse(int argc, char **argv, struct options *options) {
    *options = (struct options){0};
    for (int option; (option = getopt_long(argc, argv, "c:vh", long_options, NULL)) != -1;) {
        if (option == 'c')
            options->config_path = optarg;
        else if (option == 'v')
            options->verbose = true;
        else if (option == OPTION_DEMO)
            options->demo = true;
        else if (option == '?')
            return refuse(NULL, NULL);
        else if (!set_mode(options, option == 'h' ? MODE_HELP : option - OPTION_MODE))
            return false;
    }
    if (optind < argc)
        return refuse("a config is named with -c; unexpected argument: ", argv[optind]);
    if (!options->config_path && !options->demo)
        options->config_path = DEFAULT_CONFIG;
    return true;
}
