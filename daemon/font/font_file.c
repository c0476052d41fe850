#include "daemon/font/font_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/buffer.h"
#include "daemon/font/freetype.h"
#include FT_SYSTEM_H

enum { MEGABYTE = 1024 * 1024, LARGEST_FILE = 64 * MEGABYTE, SMALLEST_GZIP = 18 };

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool refuse_unreadable(const char *path, struct problem *problem) {
    problem_invalid(problem, "cannot read %s: %s", path, strerror(errno));
    if (starts_with(path, "/home/"))
        problem_append(problem, "; the service cannot see /home, so put it beside the config");
    return false;
}

bool font_file_identify(const char *path, uint64_t *identity, struct problem *problem) {
    struct stat status;
    if (stat(path, &status) != 0)
        return refuse_unreadable(path, problem);
    if (!S_ISREG(status.st_mode))
        return problem_invalid(problem, "%s is not a regular file", path);
    if (status.st_size > LARGEST_FILE)
        return problem_invalid(problem, "%s is larger than %d MB", path, LARGEST_FILE / MEGABYTE);
    uint64_t facts[] = {status.st_dev, status.st_ino, status.st_size, status.st_mtim.tv_sec,
                        status.st_mtim.tv_nsec};
    *identity = hash_bytes(facts, sizeof facts);
    return true;
}

/* Packages replace their files. One that is written over in place would break a mapping. */
static bool is_packaged(const char *path) {
    AUTO_FREE char *real = realpath(path, NULL);
    return real && starts_with(real, "/usr/share/");
}

/* Locked, the kernel's own copy serves, and is never dropped and read again. */
static bool font_file_map(struct font_file *file, const char *path) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    size_t length = (size_t)lseek(descriptor, 0, SEEK_END);
    void *bytes = mmap(NULL, length, PROT_READ, MAP_PRIVATE, descriptor, 0);
    close(descriptor);
    if (bytes == MAP_FAILED)
        return false;
    *file = (struct font_file){bytes, length, .mapped = true};
    if (mlock(bytes, length) != 0)
        font_file_clear(file);
    return file->mapped;
}

static bool font_file_copy(struct font_file *file, const char *path) {
    AUTO_BUFFER content = {0};
    if (!buffer_read_file(&content, path, LARGEST_FILE))
        return false;
    file->length = content.length;
    file->bytes = (uint8_t *)buffer_take(&content);
    return true;
}

static void *gzip_allocate(FT_Memory memory, long size) {
    (void)memory;
    return malloc((size_t)size);
}

static void gzip_free(FT_Memory memory, void *block) {
    (void)memory;
    free(block);
}

/* FreeType would unpack it from its start again for nearly every letter. */
static bool font_file_unpack(struct font_file *file) {
    if (file->length < SMALLEST_GZIP || memcmp(file->bytes, "\x1F\x8B", 2) != 0)
        return true;
    FT_ULong length = 0;
    for (size_t back = 1; back <= sizeof(uint32_t); back++)
        length = length << 8 | file->bytes[file->length - back];
    length = MIN(length, LARGEST_FILE);
    uint8_t *bytes = must_allocate(length + 1);
    struct FT_MemoryRec_ memory = {.alloc = gzip_allocate, .free = gzip_free};
    bool unpacked =
        freetype.Gzip_Uncompress(&memory, bytes, &length, file->bytes, file->length) == 0;
    font_file_clear(file);
    *file = (struct font_file){.bytes = bytes, .length = length};
    return unpacked;
}

bool font_file_read(struct font_file *file, const char *path, struct problem *problem) {
    *file = (struct font_file){0};
    if (!(is_packaged(path) && font_file_map(file, path)) && !font_file_copy(file, path))
        return refuse_unreadable(path, problem);
    if (font_file_unpack(file))
        return true;
    font_file_clear(file);
    return problem_invalid(problem, "%s is a damaged gzip file", path);
}

void font_file_clear(struct font_file *file) {
    if (file->mapped)
        munmap(file->bytes, file->length);
    else
        free(file->bytes);
    *file = (struct font_file){0};
}
