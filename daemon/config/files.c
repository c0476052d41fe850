#include "daemon/config/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/buffer.h"
#include "daemon/base/encoding.h"

enum { MAX_FILE = 1024 * 1024 };

char *path_beside(const char *config_path, const char *path) {
    const char *slash = strrchr(config_path, '/');
    if (path[0] == '/' || !slash)
        return must_copy_text(path);
    return must_format("%.*s/%s", (int)(slash - config_path), config_path, path);
}

/* NULL if the service was given none of that name. */
static char *credential_path(const char *name) {
    const char *folder = getenv("CREDENTIALS_DIRECTORY");
    char *path = folder && name[0] != '/' ? must_format("%s/%s", folder, name) : NULL;
    if (path && access(path, F_OK) == 0)
        return path;
    free(path);
    return NULL;
}

/* Opening a device or a pipe could block, or disturb it. */
static bool read_regular_file(const char *path, struct buffer *content, struct problem *problem) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return problem_invalid(problem, "%s is not a regular file", path);
    if (!buffer_read_file(content, path, MAX_FILE))
        return problem_invalid(problem, "cannot read %s: %s", path, strerror(errno));
    return true;
}

bool file_load(const struct param *param, const char *config_path, struct value *value,
               struct problem *problem) {
    char *path = credential_path(value->text);
    if (!path)
        path = path_beside(config_path, value->text);
    free(value->text);
    value->text = path;

    AUTO_BUFFER content = {0};
    if (!read_regular_file(path, &content, problem))
        return problem_prefix(problem, "%s: ", param->name);
    if (content.length < param->min || (param->max > 0 && content.length > param->max))
        return problem_invalid(problem, "%s: %s has %zu bytes, but must have %g to %.0f",
                               param->name, path, content.length, param->min,
                               param->max > 0 ? param->max : MAX_FILE);
    value->length = content.length;
    value->bytes = (uint8_t *)buffer_take(&content);
    return true;
}

static char *first_line(const void *bytes, size_t length) {
    char *text = text_decode(bytes, length);
    text[strcspn(text, "\n")] = '\0';
    return text;
}

/* A unit declares an optional credential by giving it an empty default. */
static bool read_credential(const char *name, char **secret, struct problem *problem) {
    AUTO_FREE char *path = credential_path(name);
    AUTO_BUFFER content = {0};
    if (path && !read_regular_file(path, &content, problem))
        return false;
    AUTO_FREE char *line = first_line(content.data, content.length);
    *secret = *line ? must_copy_text(line) : NULL;
    return true;
}

bool secret_choose(const char *key, const struct value *literal, const struct value *file,
                   const char *credential, char **secret, struct problem *problem) {
    if (literal->given && file->given)
        return problem_invalid(problem, "%s_file: give either %s or %s_file", key, key, key);
    if (!literal->given && !file->given)
        return read_credential(credential, secret, problem);
    *secret = file->given ? first_line(file->bytes, file->length) : must_copy_text(literal->text);
    if (**secret == '\0')
        return problem_invalid(problem, "%s%s: is empty; remove the key to have no %s", key,
                               file->given ? "_file" : "", key);
    return true;
}
