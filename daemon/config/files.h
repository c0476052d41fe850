/* Files that the config names. */
#pragma once

#include "protocols/core/param.h"

/*
 * Makes `value->text` the file's full path and `value->bytes` its content, with a NUL after it.
 * A relative path is a systemd credential of that name, or else starts at the config's folder.
 */
bool file_load(const struct param *param, const char *config_path, struct value *value,
               struct problem *problem);

/* `path`, from the config's folder if it is relative. The caller frees it. */
char *path_beside(const char *config_path, const char *path);

/*
 * The secret that `literal`, `file` or else the systemd credential of that name gives, or NULL.
 * `key` is the literal's key. The caller frees it.
 */
bool secret_choose(const char *key, const struct value *literal, const struct value *file,
                   const char *credential, char **secret, struct problem *problem);
