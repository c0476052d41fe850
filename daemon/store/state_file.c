#include "daemon/store/state_file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/base/encoding.h"
#include "daemon/base/log.h"

enum { MAX_FILE = 512 * 1024 * 1024, MAX_DEPTH = 64 };

/* The most memory that it takes to read a byte; and to hold the tree and write it back. */
enum { COST_OF_READING = 3, COST_OF_BYTE = 12, COST_OF_VALUE = 160 };

#define TOO_LARGE "it does not fit in memory"

enum finding { FILE_GOOD, FILE_DAMAGED, FILE_UNUSABLE };

/* Asked beforehand, because an allocation that fails ends the daemon. */
static bool memory_has(uint64_t bytes) {
    size_t size = (size_t)MIN(bytes + 1, SIZE_MAX);
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return memory != MAP_FAILED && munmap(memory, size) == 0;
}

static uint64_t cost_of(const struct buffer *content) {
    uint64_t values = 0;
    for (size_t i = 0; i < content->length; i++)
        values += content->data[i] == ',' || content->data[i] == '[' || content->data[i] == '{';
    return (uint64_t)content->length * COST_OF_BYTE + values * COST_OF_VALUE;
}

/* False with errno. */
static bool read_if_it_fits(struct buffer *content, const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && memory_has((uint64_t)status.st_size * COST_OF_READING) &&
           buffer_read_file(content, path, MAX_FILE);
}

static enum finding parse(const struct buffer *content, cJSON **displays, struct problem *problem) {
    if (!memory_has(cost_of(content))) {
        problem_invalid(problem, TOO_LARGE);
        return FILE_UNUSABLE;
    }
    AUTO_FREE char *text = text_decode(content->data, content->length);
    AUTO_JSON *json = json_parse(text, MAX_DEPTH, problem);
    if (!json)
        return problem->code == PROBLEM_INVALID_JSON ? FILE_DAMAGED : FILE_UNUSABLE;
    double version = cJSON_GetNumberValue(cJSON_GetObjectItem(json, "version"));
    if (version > STATE_VERSION) {
        problem_invalid(problem, "it is of version %g, from a newer displayd", version);
        return FILE_UNUSABLE;
    }
    if (version != STATE_VERSION || !cJSON_IsObject(cJSON_GetObjectItem(json, "displays"))) {
        problem_invalid(problem, "it has no version or no displays");
        return FILE_DAMAGED;
    }
    *displays = cJSON_DetachItemFromObject(json, "displays");
    return FILE_GOOD;
}

/* A good file without news leaves `displays` alone. */
static enum finding load(const char *path, uint64_t *hash, cJSON **displays,
                         struct problem *problem) {
    AUTO_BUFFER content = {0};
    bool exists = read_if_it_fits(&content, path);
    if (!exists && errno != ENOENT) {
        problem_invalid(problem, "%s", errno == ENOMEM ? TOO_LARGE : strerror(errno));
        return FILE_UNUSABLE;
    }
    uint64_t found = exists ? hash_bytes(content.data, content.length) : 0;
    enum finding finding =
        exists && found != *hash ? parse(&content, displays, problem) : FILE_GOOD;
    if (finding != FILE_UNUSABLE)
        *hash = finding == FILE_GOOD ? found : 0;
    return finding;
}

static bool set_aside(const char *path, struct problem *problem) {
    AUTO_FREE char *aside =
        must_format("%s.damaged-%" PRId64, path, clock_moment().wall / (int64_t)MSEC);
    if (rename(path, aside) < 0) {
        problem_append(problem, ") and cannot be moved: %s", strerror(errno));
        return problem_prefix(problem, "it is damaged (");
    }
    log_warning(NULL, "%s is damaged (%s); going on without it, and keeping it as %s", path,
                problem->message, aside);
    return true;
}

cJSON *state_file_read(const char *folder, uint64_t *hash) {
    AUTO_FREE char *path = must_format("%s/" STATE_FILE, folder);
    cJSON *displays = NULL;
    struct problem problem;
    enum finding finding = load(path, hash, &displays, &problem);
    if (finding == FILE_GOOD || (finding == FILE_DAMAGED && set_aside(path, &problem)))
        return displays ? displays : must_have(cJSON_CreateObject());
    log_warning(NULL,
                "cannot read %s: %s; it is left untouched, and nothing is stored until a reload "
                "can read it",
                path, problem.message);
    return NULL;
}

cJSON *state_file_peek(const char *folder) {
    AUTO_FREE char *path = must_format("%s/" STATE_FILE, folder);
    cJSON *displays = NULL;
    struct problem ignored;
    load(path, &(uint64_t){0}, &displays, &ignored);
    return displays;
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

static int replace(const char *folder, const char *content, size_t length) {
    AUTO_FREE char *path = must_format("%s/" STATE_FILE, folder);
    AUTO_FREE char *draft = must_format("%s.new", path);
    if (write_through(draft, O_WRONLY | O_CREAT | O_TRUNC, content, length) &&
        rename(draft, path) == 0 && write_through(folder, O_RDONLY | O_DIRECTORY, NULL, 0))
        return 0;
    int error = errno;
    unlink(draft);
    return error;
}

void state_file_address(struct buffer *request, const struct folder *folder) {
    buffer_add(request, &folder->id, sizeof folder->id);
    buffer_add(request, folder->path, strlen(folder->path) + 1);
}

void state_file_replace(const void *request, size_t length, struct buffer *response) {
    struct folder_id id;
    memcpy(&id, request, sizeof id);
    const char *folder = (const char *)request + sizeof id;
    size_t start = sizeof id + strlen(folder) + 1;
    int error = folder_is_at(folder, id)
                    ? replace(folder, (const char *)request + start, length - start)
                    : ESTALE;
    buffer_add(response, &error, sizeof error);
}
