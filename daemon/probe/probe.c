#include "daemon/probe/probe.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/probe/ports.h"
#include "daemon/probe/search.h"

static int print_result(const char *text) {
    if (fputs(text, stdout) >= 0 && fflush(stdout) == 0)
        return EXIT_SUCCESS;
    log_error(NULL, "cannot write to standard output: %m");
    return EXIT_FAILURE;
}

int probe_list_ports(void) {
    AUTO_BUFFER list = {0};
    ports_list("", &list);
    if (list.length == 0)
        fputs("No ports. Plug in the display's adapter, or switch on the board's serial port, I2C "
              "or SPI.\n",
              stderr);
    return print_result(buffer_text(&list));
}

/* The section must work from any folder. */
static char *make_absolute(const char *port) {
    AUTO_FREE char *folder = getcwd(NULL, 0);
    if (!folder || port[0] == '/' || strstr(port, "://") || access(port, F_OK) != 0)
        return must_copy_text(port);
    return must_format("%s/%s", folder, port);
}

int probe_port(const char *port) {
    AUTO_FREE char *absolute = make_absolute(port);
    AUTO_FREE char *stable = ports_stable_name("", absolute);
    struct problem problem;
    loop_init();
    AUTO_FREE char *sections = search_port(stable, loop_turn, stderr, &problem);
    loop_free();
    if (sections)
        return print_result(sections);
    log_error(NULL, "%s", problem.message);
    return EXIT_FAILURE;
}
