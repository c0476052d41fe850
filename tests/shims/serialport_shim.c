/*
 * Makes a pty look enough like a USB serial adapter for the real libserialport to open it: it gets
 * an entry in sysfs, modem lines and a low-latency flag. The environment adds faults:
 *
 *   SHIM_ONLY_BAUD=N    the driver falls back to this rate, whatever it is asked for
 *   SHIM_STUCK_CLOSE=1  closing waits for output that never drains, as the kernel's does
 */
#include <asm/termbits.h>
#include <dlfcn.h>
#include <linux/serial.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

static const char SYSFS_PREFIX[] = "/sys/class/tty/pts/";
static const char SYSFS_TARGET[] = "../../devices/platform/shim/tty/pts";

/* The descriptor whose modem lines were asked for last. */
static int adapter = -1;

static bool is_in_fake_sysfs(const char *path) {
    return strncmp(path, SYSFS_PREFIX, strlen(SYSFS_PREFIX)) == 0;
}

/* Any symlink will do for the sysfs entry. Which lstat the library calls depends on its build. */
static const char *sysfs_stand_in(const char *path) {
    return is_in_fake_sysfs(path) ? "/proc/self" : path;
}

int __lxstat(int version, const char *path, struct stat *status);

int __lxstat(int version, const char *path, struct stat *status) {
    (void)version;
    return lstat(path, status);
}

int lstat(const char *path, struct stat *status) {
    return REAL(lstat)(sysfs_stand_in(path), status);
}

int lstat64(const char *path, struct stat64 *status) {
    return REAL(lstat64)(sysfs_stand_in(path), status);
}

ssize_t readlink(const char *path, char *target, size_t size) {
    if (!is_in_fake_sysfs(path))
        return REAL(readlink)(path, target, size);
    return snprintf(target, size, "%s", SYSFS_TARGET);
}

static int adapter_get_line(int fd, struct termios2 *line) {
    const char *only_baud = getenv("SHIM_ONLY_BAUD");
    int result = REAL(ioctl)(fd, TCGETS2, line);
    if (result == 0 && only_baud)
        line->c_ispeed = line->c_ospeed = strtoul(only_baud, NULL, 10);
    return result;
}

int ioctl(int fd, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    switch (request) {
    case TIOCMGET:
        adapter = fd;
        *(int *)argument = TIOCM_DTR | TIOCM_RTS;
        return 0;
    case TIOCMBIS:
    case TIOCMBIC:
        return 0;
    case TIOCGSERIAL:
        *(struct serial_struct *)argument = (struct serial_struct){0};
        return 0;
    case TIOCSSERIAL:
        if (((struct serial_struct *)argument)->flags & ASYNC_LOW_LATENCY)
            fputs("shim: low latency\n", stderr);
        return 0;
    case TCGETS2:
        return adapter_get_line(fd, argument);
    default:
        return REAL(ioctl)(fd, request, argument);
    }
}

int close(int fd) {
    if (fd == adapter && getenv("SHIM_STUCK_CLOSE")) {
        fputs("shim: stuck in close\n", stderr);
        pause();
    }
    if (fd == adapter)
        adapter = -1;
    return REAL(close)(fd);
}
