#include "daemon/store/state_draft.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/store/state_file.h"

struct draft {
    compose_fn *compose; /* or the next two */
    const char *content;
    size_t length;
    int fd; /* -1 for the hash alone */
    uint64_t hash;
};

static bool draft_take(void *context, const char *bytes, size_t length) {
    struct draft *draft = context;
    draft->hash = hash_extend(draft->hash, bytes, length);
    for (ssize_t written; draft->fd >= 0 && length > 0; bytes += written, length -= (size_t)written)
        if ((written = write(draft->fd, bytes, length)) < 0)
            return false;
    return true;
}

static bool draft_pour(struct draft *draft, int fd) {
    draft->fd = fd;
    draft->hash = EMPTY_HASH;
    return draft->compose ? draft->compose(draft_take, draft)
                          : draft_take(draft, draft->content, draft->length);
}

/* Writes the draft, if there is one, and waits until the file or folder is on the disk. */
static bool write_through(const char *path, int flags, struct draft *draft) {
    int fd = open(path, flags | O_CLOEXEC, 0640);
    if (fd < 0)
        return false;
    bool written = (!draft || draft_pour(draft, fd)) && fsync(fd) == 0;
    int error = errno;
    close(fd);
    errno = error;
    return written;
}

static int replace(const char *folder, struct draft *draft) {
    AUTO_FREE char *path = must_format("%s/" STATE_FILE, folder);
    AUTO_FREE char *draft_path = must_format("%s.new", path);
    if (write_through(draft_path, O_WRONLY | O_CREAT | O_TRUNC, draft) &&
        rename(draft_path, path) == 0 && write_through(folder, O_RDONLY | O_DIRECTORY, NULL))
        return 0;
    int error = errno;
    unlink(draft_path);
    return error;
}

void state_draft_write(const void *request, size_t length, struct buffer *response) {
    struct write_order order;
    memcpy(&order, request, sizeof order);
    const char *folder = (const char *)request + sizeof order;
    size_t start = sizeof order + strlen(folder) + 1;
    struct draft draft = {.compose = order.compose,
                          .content = (const char *)request + start,
                          .length = length - start};
    struct write_outcome outcome = {0};
    bool needless = order.needless && draft_pour(&draft, -1) && draft.hash == order.needless;
    if (!needless)
        outcome.error = folder_is_at(folder, order.folder) ? replace(folder, &draft) : ESTALE;
    outcome.hash = draft.hash;
    buffer_add(response, &outcome, sizeof outcome);
}
