/* The `on_press` key. */
#include <string.h>
#include <strings.h>

#include "daemon/config/section.h"

const char *const shortcut_names[] = {[SHORTCUT_NONE] = "",
                                      [SHORTCUT_NEXT] = "next",
                                      [SHORTCUT_PREVIOUS] = "previous",
                                      [SHORTCUT_DISMISS] = "dismiss",
                                      NULL};

static bool refuse_key(const struct capabilities *capabilities, const char *name,
                       struct problem *problem) {
    const char *names[MAX_KEYS + 1] = {0};
    for (unsigned i = 0; i < capabilities->key_count; i++)
        names[i] = capabilities->keys[i].name;
    if (capabilities->key_count == 0)
        return problem_invalid(problem,
                               "this display has no keys; set some up, or remove this key");
    return problem_unknown(problem, "key", name, names);
}

static bool read_pair(char *word, const struct capabilities *capabilities,
                      struct display_config *display, struct problem *problem) {
    const char *name = strsep(&word, ":");
    if (!word || !*word || !*name)
        return problem_invalid(
            problem, "write each as KEY:ACTION without spaces, as in up:previous enter:dismiss");
    int key = capabilities_find_key(capabilities, name);
    if (key < 0)
        return refuse_key(capabilities, name, problem);
    if (display->on_press[key])
        return problem_invalid(problem, "names the key \"%s\" twice", name);
    for (enum shortcut shortcut = SHORTCUT_NEXT; shortcut_names[shortcut]; shortcut++)
        if (strcasecmp(word, shortcut_names[shortcut]) == 0)
            display->on_press[key] = shortcut;
    return display->on_press[key] ||
           problem_unknown(problem, "action", word, &shortcut_names[SHORTCUT_NEXT]);
}

bool on_press_parse(char *list, const struct capabilities *capabilities,
                    struct display_config *display, struct problem *problem) {
    for (char *word; list && (word = strtok_r(list, " \t,", &list));)
        if (!read_pair(word, capabilities, display, problem))
            return problem_prefix(problem, "on_press: ");
    return true;
}
