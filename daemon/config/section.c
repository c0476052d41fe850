#include "daemon/config/section.h"

#include <ctype.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/config/files.h"

struct form form_new(const struct param *params) {
    return (struct form){.params = params, .values = values_new(params)};
}

void form_clear(struct form *form) {
    values_free(form->params, form->values);
    form->values = NULL;
}

char *form_take_text(struct form *form, int key) {
    char *text = form->values[key].text;
    form->values[key].text = NULL;
    return text;
}

char *section_place(const struct section *section, const char *key) {
    const struct entry *entry = section_find(section, key);
    return must_format("%s:%u", section->path, entry ? entry->line : section->line);
}

bool section_locate(const struct section *section, struct problem *problem) {
    AUTO_FREE char *word =
        must_format("%.*s", (int)strcspn(problem->message, ": "), problem->message);
    AUTO_FREE char *place = section_place(section, word);
    return problem_prefix(problem, "%s: ", place);
}

static bool refuse_key(const struct section *section, const struct entry *entry,
                       const struct form *first, const struct form *second,
                       struct problem *problem) {
    const char *names[2 * MAX_PARAMS + 1];
    size_t count = params_list_names(first->params, names);
    params_list_names(second ? second->params : NULL, names + count);
    problem_unknown(problem, "key", entry->key, names);
    return problem_prefix(problem, "%s:%u: ", section->path, entry->line);
}

/* A sum, so that the order of the keys does not count. */
static uint64_t fingerprint_entry(const struct param *param, const char *text,
                                  const struct value *value) {
    AUTO_BUFFER all = {0};
    buffer_printf(&all, "%s=%s\n", param->name, text);
    if (param->type == PARAM_FILE)
        buffer_add(&all, value->bytes, value->length);
    return hash_bytes(all.data, all.length);
}

static bool fill_entry(const struct section *section, const struct entry *entry, struct form *form,
                       struct problem *problem) {
    int key = params_find(form->params, entry->key);
    const struct param *param = &form->params[key];
    struct value *value = &form->values[key];
    if (!param_parse(param, entry->value, value, problem) ||
        (param->type == PARAM_FILE && !file_load(param, section->path, value, problem)))
        return false;
    form->fingerprint += fingerprint_entry(param, entry->value, value);
    return true;
}

bool section_fill(const struct section *section, struct form *first, struct form *second,
                  struct problem *problem) {
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];
        struct form *form = params_find(first->params, entry->key) >= 0 ? first : second;
        if (!form || params_find(form->params, entry->key) < 0)
            return refuse_key(section, entry, first, second, problem);
        if (!fill_entry(section, entry, form, problem))
            return section_locate(section, problem);
    }
    if (!values_check_required(first->params, first->values, problem) ||
        (second && !values_check_required(second->params, second->values, problem)))
        return section_locate(section, problem);
    return true;
}

bool name_check(const char *what, const char *name, struct problem *problem) {
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_' || name[length] == '-')
        length++;
    if (length > 0 && length <= MAX_NAME && !name[length])
        return true;
    return problem_invalid(problem,
                           "%s: must be 1 to %d letters (a-z), digits, _ and -, not \"%.80s\"",
                           what, MAX_NAME, name);
}

bool host_and_port_parse(const char *text, char **host, unsigned *port, struct problem *problem) {
    static const struct param number = {
        .name = "the port number", .type = PARAM_INTEGER, .min = 1, .max = UINT16_MAX};
    bool bracketed = text[0] == '[';
    const char *start = text + bracketed;
    size_t length = strcspn(start, bracketed ? "]" : ":");
    const char *rest = start + length + (bracketed && start[length]);
    *host = must_format("%.*s", (int)length, start);
    if (length == 0 || strpbrk(*host, " /@") || (*rest && *rest != ':') ||
        (bracketed && !start[length]))
        return problem_invalid(problem, "expected HOST:PORT or [IPV6]:PORT");

    struct value value = {0};
    if (*rest && !param_parse(&number, rest + 1, &value, problem))
        return false;
    *port = *rest ? (unsigned)value.integer : *port;
    return true;
}
