/* Why a device node cannot be opened, in words that say what to do. */
#include <errno.h>
#include <grp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/link/link.h"

/* From the local file alone: getgrgid may wait for a directory server. The caller frees it. */
static char *group_name(gid_t id) {
    char *name = NULL;
    FILE *file = fopen("/etc/group", "re");
    if (file) {
        for (struct group *group; !name && (group = fgetgrent(file));)
            if (group->gr_gid == id)
                name = must_copy_text(group->gr_name);
        fclose(file);
    }
    return name ? name : must_format("%u", (unsigned)id);
}

static void explain_permission(const char *path, struct problem *problem) {
    const mode_t group_access = S_IRGRP | S_IWGRP;
    struct stat status;
    problem_append(problem, "permission denied; ");
    if (stat(path, &status) < 0) {
        problem_append(problem, "a folder on the way to it is closed to this user");
    } else if (status.st_gid == 0 || (status.st_mode & group_access) != group_access) {
        problem_append(problem, "only its owner may use it, so give it a group and mode 0660, "
                                "as with a udev rule");
    } else {
        AUTO_FREE char *group = group_name(status.st_gid);
        problem_append(problem,
                       "join the group %s (sudo usermod -aG %s $USER, then log in again; for the "
                       "service, SupplementaryGroups=%s)",
                       group, group, group);
    }
}

static const char *explain_missing(const char *path) {
    if (strstr(path, "/i2c-"))
        return "is I2C switched on, and the module i2c-dev loaded?";
    if (strstr(path, "/spidev"))
        return "is SPI switched on?";
    if (strstr(path, "/gpiochip"))
        return "gpiodetect lists the chips";
    return "is it plugged in? displayd --list-ports shows the serial ports";
}

void link_explain_open_error(const char *path, int error, struct problem *problem) {
    problem_set(problem, PROBLEM_OFFLINE, "%s: ", path);
    switch (error) {
    case ENOENT:
    case ENOTDIR:
    case ENODEV:
    case ENXIO:
        problem_append(problem, "no such device; %s", explain_missing(path));
        break;
    case EACCES:
        explain_permission(path, problem);
        break;
    case EPERM:
        problem_append(problem, "permission denied by a sandbox; allow the device with "
                                "DeviceAllow= in the service, or pass it into the container");
        break;
    case EBUSY:
    case EWOULDBLOCK:
        problem_append(problem, "in use by another program, or by another display of this one");
        break;
    case ENOTTY:
        problem_append(problem, "not a serial port; displayd --list-ports shows those");
        break;
    default:
        problem_append(problem, "cannot open it: %s", strerror(error));
    }
}
