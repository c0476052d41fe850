/* A serial port through libserialport, or through plain termios where that does not know it. */
#include <asm/termbits.h> /* not termios.h: termios2 takes any baud rate as a number */
#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/time.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/link/stream.h"

/* A USB adapter holds input for up to 16 ms, and takes output at the next 1 ms frame. */
#define LATENCY (60 * MSEC)
#define JITTER (2 * MSEC)

#define LONGEST_CLOSE (5 * MSEC)

enum { BAUD_TOLERANCE_PERCENT = 3 };

struct tty_link {
    struct stream stream;
    int fd;               /* or -1 */
    struct sp_port *port; /* owns `fd`, unless NULL */
    bool claimed;         /* until then the line may be someone else's */
};

static int errno_unless(bool success) {
    return success ? 0 : errno;
}

static bool device_is_pty(dev_t device) {
    return major(device) >= UNIX98_PTY_SLAVE_MAJOR &&
           major(device) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

static bool library_configure(struct sp_port *port, unsigned baud) {
    return sp_set_baudrate(port, (int)baud) == SP_OK && sp_set_bits(port, 8) == SP_OK &&
           sp_set_parity(port, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(port, 1) == SP_OK &&
           sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) == SP_OK;
}

/* NULL for a tty that is not in sysfs or has no modem lines, such as a pty. */
static struct sp_port *library_open(const char *path, unsigned baud) {
    AUTO_FREE char *real_path = realpath(path, NULL); /* the library refuses symlinks */
    struct sp_port *port;
    if (!real_path || sp_get_port_by_name(real_path, &port) != SP_OK)
        return NULL;
    if (sp_open(port, SP_MODE_READ_WRITE) == SP_OK) {
        if (library_configure(port, baud))
            return port;
        sp_close(port);
    }
    sp_free_port(port);
    return NULL;
}

static bool termios_configure(int fd, unsigned baud) {
    struct termios2 line = {
        .c_iflag = IGNBRK,
        .c_cflag = BOTHER | CS8 | CREAD | CLOCAL | HUPCL,
        .c_cc[VMIN] = 1,
        .c_ispeed = baud,
        .c_ospeed = baud,
    };
    return ioctl(fd, TCSETS2, &line) == 0;
}

/* Asked for a rate that it cannot make, a driver takes another and reports success. */
static bool line_runs_at(int fd, unsigned baud) {
    struct termios2 line;
    return ioctl(fd, TCGETS2, &line) == 0 &&
           llabs((long long)line.c_ospeed - baud) * 100 <= (long long)baud * BAUD_TOLERANCE_PERCENT;
}

/* Where the driver offers it; an FTDI adapter then holds input for 1 ms. */
static void line_ask_for_low_latency(int fd) {
    struct serial_struct serial = {0};
    if (ioctl(fd, TIOCGSERIAL, &serial) < 0)
        return;
    serial.flags |= ASYNC_LOW_LATENCY;
    ioctl(fd, TIOCSSERIAL, &serial);
}

/*
 * The functions that open return 0 or an errno. This one only looks: the library would change the
 * settings of a port that is in use. It leaves no lock, as newer libraries take their own.
 */
static int tty_examine(struct tty_link *tty, const char *path) {
    struct stat status;
    if (stat(path, &status) < 0)
        return errno;
    if (!S_ISCHR(status.st_mode))
        return ENOTTY;
    tty->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (tty->fd < 0)
        return errno;
    if (!isatty(tty->fd))
        return errno == EIO ? ENODEV : ENOTTY; /* EIO: a ttyS without a UART behind it */
    return errno_unless(flock(tty->fd, LOCK_EX | LOCK_NB) == 0 && flock(tty->fd, LOCK_UN) == 0);
}

static int tty_claim(struct tty_link *tty) {
    struct stat status;
    if (fcntl(tty->fd, F_SETFD, FD_CLOEXEC) < 0 || fstat(tty->fd, &status) < 0 ||
        flock(tty->fd, LOCK_EX | LOCK_NB) < 0)
        return errno;
    tty->claimed = true;
    /* A pty would stay exclusive after we were killed, and lock us out. */
    if (!device_is_pty(status.st_rdev))
        ioctl(tty->fd, TIOCEXCL);
    return 0;
}

static int tty_acquire(struct tty_link *tty, const char *path, unsigned baud) {
    int error = tty_examine(tty, path);
    if (error != 0)
        return error;
    tty->port = library_open(path, baud);
    if (tty->port) {
        close(tty->fd);
        sp_get_port_handle(tty->port, &tty->fd);
    }
    error = tty_claim(tty);
    return error != 0 || tty->port ? error : errno_unless(termios_configure(tty->fd, baud));
}

static void tty_open(struct link *link) {
    struct tty_link *tty = (struct tty_link *)link;
    const char *path = link->config->port;
    unsigned baud = link->config->setup.baud;
    int error = tty_acquire(tty, path, baud);
    if (error != 0) {
        struct problem problem = {0};
        link_explain_open_error(path, error, &problem);
        stream_fail(&tty->stream, "%s", problem.message);
    } else if (!line_runs_at(tty->fd, baud)) {
        stream_fail(&tty->stream, "%s: this port cannot run at %u baud", path, baud);
    } else {
        log_debug(NULL, "%s: opened with %s", path, tty->port ? "libserialport" : "termios");
        line_ask_for_low_latency(tty->fd);
        ioctl(tty->fd, TCFLSH, TCIFLUSH);
        stream_start(&tty->stream, tty->fd);
    }
}

static void signal_do_nothing(int number) {
    (void)number;
}

/* The kernel waits 30 s for bytes that are stuck in a USB adapter, unless a signal comes. */
static void tty_close_promptly(struct tty_link *tty) {
    struct sigaction earlier;
    struct timeval period = {.tv_usec = LONGEST_CLOSE};
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = signal_do_nothing}, &earlier);
    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
    if (tty->port)
        sp_close(tty->port);
    else
        close(tty->fd);
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    sigaction(SIGALRM, &earlier, NULL);
}

static void tty_close(struct link *link) {
    struct tty_link *tty = (struct tty_link *)link;
    if (tty->fd < 0)
        return;
    stream_stop(&tty->stream);
    /* A child that was forked a moment ago would keep both locks alive. */
    if (tty->claimed) {
        ioctl(tty->fd, TIOCNXCL);
        flock(tty->fd, LOCK_UN);
    }
    tty_close_promptly(tty);
    if (tty->port)
        sp_free_port(tty->port);
    tty->port = NULL;
    tty->fd = -1;
    tty->claimed = false;
}

static const struct link_ops tty_ops = {
    .open = tty_open,
    .close = tty_close,
    .send = stream_send,
    .collect = stream_collect,
};

struct link *tty_link_new(void) {
    struct tty_link *tty = must_allocate(sizeof(*tty));
    tty->stream.link = (struct link){.ops = &tty_ops, .latency = LATENCY, .jitter = JITTER};
    tty->stream.hang_up = "the device has gone; was it unplugged?";
    tty->fd = -1;
    return &tty->stream.link;
}
