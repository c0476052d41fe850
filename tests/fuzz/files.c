/* Whatever path an input names, only the scratch folder is read. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/files.h"
#include "tests/fuzz/fuzz.h"

WRAPPED(buffer_read_file);
WRAPPED(file_load);

/* The name stays as far as it is a plain one, so that an input can refer to its attachments. */
bool __wrap_file_load(const struct param *param, const char *config_path, struct value *value,
                      struct problem *problem) {
    int length = (int)strspn(value->text, "abcdefghijklmnopqrstuvwxyz");
    char *confined = must_format("%s/%.*s", scratch_folder(), length, value->text);
    free(value->text);
    value->text = confined;
    return __real_file_load(param, config_path, value, problem);
}

bool __wrap_buffer_read_file(struct buffer *buffer, const char *path, size_t limit) {
    size_t length = strlen(scratch_folder());
    require(strncmp(path, scratch_folder(), length) == 0 && strrchr(path, '/') == path + length,
            "%s is outside the scratch folder", path);
    return __real_buffer_read_file(buffer, path, limit);
}

void scratch_write(const char *name, struct input content) {
    AUTO_FREE char *path = must_format("%s/%s", scratch_folder(), name);
    /* A file that is truncated and written again is flushed to the disk; a new one is not. */
    remove(path);
    if (content.length == 0)
        return;
    FILE *file = fopen(path, "wb");
    require(file, "cannot create %s: %m", path);
    size_t written = fwrite(content.bytes, 1, content.length, file);
    require(fclose(file) == 0 && written == content.length, "cannot write %s: %m", path);
}
