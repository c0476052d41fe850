#include "daemon/store/state_file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/base/encoding.h"
#include "daemon/base/log.h"

#define FILE_NAME "state.json"

enum { MAX_FILE = 512 * 1024 * 1024, MAX_DEPTH = 64 };

static cJSON *set_aside(const char *path, const char *why) {
    AUTO_FREE char *aside =
        must_format("%s.damaged-%" PRId64, path, clock_moment().wall / (int64_t)MSEC);
    if (rename(path, aside) < 0) {
        log_warning(NULL, "%s is damaged (%s) and cannot be moved: %s; nothing will be stored",
                    path, why, strerror(errno));
        return NULL;
    }
    log_warning(NULL, "%s is damaged (%s); starting without it, and keeping it as %s", path, why,
                aside);
    return cJSON_CreateObject();
}

cJSON *state_file_read(const char *folder) {
    AUTO_FREE char *path = must_format("%s/" FILE_NAME, folder);
    AUTO_BUFFER content = {0};
    struct problem problem;
    if (!buffer_read_file(&content, path, MAX_FILE)) {
        if (errno == ENOENT)
            return cJSON_CreateObject();
        log_warning(NULL, "cannot read %s: %s; nothing will be stored", path, strerror(errno));
        return NULL;
    }
    AUTO_FREE char *text = text_decode(content.data, content.length);
    AUTO_JSON *json = json_parse(text, MAX_DEPTH, &problem);
    if (!json)
        return set_aside(path, problem.message);
    double version = cJSON_GetNumberValue(cJSON_GetObjectItem(json, "version"));
    if (version > STATE_VERSION) {
        log_warning(NULL,
                    "%s is of version %g, from a newer displayd; it is left untouched, and nothing "
                    "will be stored",
                    path, version);
        return NULL;
    }
    if (version != STATE_VERSION || !cJSON_IsObject(cJSON_GetObjectItem(json, "displays")))
        return set_aside(path, "it has no version or no displays");
    return cJSON_DetachItemFromObject(json, "displays");
}

static void make_folders(const char *folder) {
    AUTO_FREE char *path = must_format("%s/", folder);
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0750);
        *slash = '/';
    }
}

static bool write_all(int fd, const char *bytes, size_t length) {
    for (ssize_t written; length > 0; bytes += written, length -= (size_t)written)
        if ((written = write(fd, bytes, length)) < 0)
            return false;
    return true;
}

/* Writes the bytes, if there are any, and waits until the file or folder is on the disk. */
static bool write_through(const char *path, int flags, const char *bytes, size_t length) {
    int fd = open(path, flags | O_CLOEXEC, 0640);
    if (fd < 0)
        return false;
    bool written = write_all(fd, bytes, length) && fsync(fd) == 0;
    int error = errno;
    close(fd);
    errno = error;
    return written;
}

void state_file_replace(const void *request, size_t length, struct buffer *response) {
    const char *folder = request;
    size_t start = strlen(folder) + 1;
    AUTO_FREE char *path = must_format("%s/" FILE_NAME, folder);
    AUTO_FREE char *draft = must_format("%s.new", path);
    make_folders(folder);
    if (write_through(draft, O_WRONLY | O_CREAT | O_TRUNC, folder + start, length - start) &&
        rename(draft, path) == 0 && write_through(folder, O_RDONLY | O_DIRECTORY, NULL, 0))
        return;
    buffer_printf(response, "cannot write %s: %s", path, strerror(errno));
    unlink(draft);
}
