/* A pty, with a symlink at the port's path. Only a host that sets the line right is understood. */
#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/emulator/emulated_port.h"

enum { CHUNK = 4096, GARBAGE = 0xF8 };

struct pty {
    int master;
    int slave; /* held open, or the master would report a hang-up whenever there is no host */
    bool linked;
    struct watch watch;
};

enum line_state { LINE_RIGHT, LINE_WRONG_RATE, LINE_NOT_RAW };

static enum line_state pty_check_line(const struct emulated_port *port) {
    const struct pty *pty = port->state;
    struct termios2 line;
    if (ioctl(pty->slave, TCGETS2, &line) < 0 ||
        (line.c_iflag & (IXON | IXOFF | ICRNL | INLCR | IGNCR | ISTRIP)) ||
        (line.c_oflag & OPOST) || (line.c_lflag & (ICANON | ECHO | ISIG)) ||
        (line.c_cflag & CRTSCTS))
        return LINE_NOT_RAW;
    return line.c_ospeed == port->config->setup.baud ? LINE_RIGHT : LINE_WRONG_RATE;
}

static void pty_on_input(void *context, uint32_t events) {
    (void)events;
    struct emulated_port *port = context;
    const struct pty *pty = port->state;
    uint8_t bytes[CHUNK];
    ssize_t length = read(pty->master, bytes, sizeof(bytes));
    if (length <= 0)
        return;
    enum line_state line = pty_check_line(port);
    if (line == LINE_RIGHT) {
        emulated_port_receive(port, bytes, length);
        return;
    }
    port->misframed += length;
    port->line_fault = line == LINE_NOT_RAW ? "not raw" : "wrong baud rate";
}

static void pty_deliver(struct emulated_port *port) {
    const struct pty *pty = port->state;
    uint8_t bytes[CHUNK];
    for (size_t length; (length = cable_read(port->cable, bytes, sizeof(bytes))) > 0;) {
        enum line_state line = pty_check_line(port);
        if (line == LINE_WRONG_RATE)
            memset(bytes, GARBAGE, length);
        /* A line that nobody has set up would echo. One that nobody reads overruns. */
        if (line != LINE_NOT_RAW && write(pty->master, bytes, length) < 0)
            continue;
    }
}

/* A symlink that an earlier run left behind gives way, and nothing else does. */
static bool symlink_replace(const char *target, const char *path) {
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISLNK(status.st_mode) && strncmp(path, "/dev/", 5) != 0)
        unlink(path);
    return symlink(target, path) == 0;
}

static bool pty_plug(struct emulated_port *port, struct problem *problem) {
    struct pty *pty = port->state;
    pty->slave = -1;
    pty->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (pty->master >= 0 && unlockpt(pty->master) == 0)
        pty->slave = open(ptsname(pty->master), O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (pty->slave < 0 || !watch_start(&pty->watch, pty->master, EPOLLIN, pty_on_input, port))
        return problem_invalid(problem, "cannot make a pty: %s", strerror(errno));
    pty->linked = symlink_replace(ptsname(pty->master), port->config->port);
    return pty->linked || problem_invalid(problem, "cannot make the symlink: %s", strerror(errno));
}

static void pty_unplug(struct emulated_port *port) {
    struct pty *pty = port->state;
    if (pty->linked)
        unlink(port->config->port);
    watch_stop(&pty->watch);
    close(pty->slave);
    close(pty->master);
}

const struct endpoint pty_endpoint = {
    .state_size = sizeof(struct pty),
    .plug = pty_plug,
    .unplug = pty_unplug,
    .deliver = pty_deliver,
};
