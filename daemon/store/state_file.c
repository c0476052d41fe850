#include "daemon/store/state_file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "daemon/base/clock.h"
#include "daemon/base/encoding.h"
#include "daemon/base/log.h"

enum {
    MAX_FILE = 512 * 1024 * 1024 /* unless it is in lines */,
    MAX_DEPTH = 64,
    READ_SIZE = 16384
};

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

static void file_close(FILE **file) {
    if (*file)
        fclose(*file);
}

/* False at the end, and for one that is too long for the memory. */
static bool line_read(FILE *file, struct buffer *line) {
    ssize_t length = getline(&line->data, &line->capacity, file);
    line->length = (size_t)MAX(length, 0);
    return length > 0;
}

/* `"name":{...}`, with a comma if another follows. */
static bool line_parse(const struct buffer *line, cJSON *displays, bool *more) {
    if (line->length < 2 || !memory_has(cost_of(line)))
        return false;
    *more = line->data[line->length - 2] == ',';
    AUTO_BUFFER object = {0};
    buffer_add_text(&object, "{");
    buffer_add(&object, line->data, line->length - 1 - *more);
    buffer_add_text(&object, "}");
    struct problem ignored;
    AUTO_FREE char *text = text_decode(object.data, object.length);
    AUTO_JSON *json = json_parse(text, MAX_DEPTH - 1, &ignored);
    if (cJSON_GetArraySize(json) != 1)
        return false;
    AUTO_FREE char *name = must_copy_text(json->child->string);
    return cJSON_AddItemToObject(displays, name, cJSON_DetachItemViaPointer(json, json->child));
}

/* Those after the head. NULL unless all is as the daemon writes it. */
static cJSON *lines_parse(FILE *file) {
    AUTO_BUFFER line = {0};
    cJSON *displays = must_have(cJSON_CreateObject());
    bool more = true;
    while (more && line_read(file, &line))
        if (!line_parse(&line, displays, &more)) {
            cJSON_Delete(displays);
            return NULL;
        }
    if (!more && line_read(file, &line) && strcmp(line.data, STATE_TAIL) == 0 && getc(file) == EOF)
        return displays;
    cJSON_Delete(displays);
    return NULL;
}

/* From where the file stands, which is after the head. 0 if it cannot be read. */
static uint64_t lines_hash(FILE *file) {
    char bytes[READ_SIZE];
    uint64_t hash = hash_text(STATE_HEAD);
    while (!feof(file) && !ferror(file))
        hash = hash_extend(hash, bytes, fread(bytes, 1, sizeof bytes, file));
    return ferror(file) ? 0 : hash;
}

/*
 * Never holds the file's text, so what the daemon had the memory to write, it has the memory to
 * read. False, with nothing changed, for a file that must be read and judged as a whole.
 */
static bool load_by_lines(const char *path, uint64_t *hash, cJSON **displays) {
    struct stat status;
    if (stat(path, &status) < 0 || !S_ISREG(status.st_mode))
        return false;
    CLEANUP(file_close) FILE *file = fopen(path, "re");
    char head[sizeof STATE_HEAD];
    if (!file || !fgets(head, sizeof head, file) || strcmp(head, STATE_HEAD) != 0)
        return false;
    uint64_t found = lines_hash(file);
    if (!found || found == *hash)
        return found;
    if (!memory_has((uint64_t)status.st_size) || fseek(file, sizeof head - 1, SEEK_SET) < 0)
        return false;
    *displays = lines_parse(file);
    if (*displays)
        *hash = found;
    return *displays;
}

/* A good file without news leaves `displays` alone. */
static enum finding load(const char *path, uint64_t *hash, cJSON **displays,
                         struct problem *problem) {
    if (load_by_lines(path, hash, displays))
        return FILE_GOOD;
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
