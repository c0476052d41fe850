#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/user_locale.h"
#include "daemon/config/files.h"
#include "daemon/config/section.h"

enum { KEY_NODE, KEY_STATE_DIR, KEY_LOCALE };

const struct param daemon_keys[] = {
    [KEY_NODE] = OPTIONAL_TEXT(
        "node", "this daemon's name in topics. Daemons on one broker need different ones",
        .implied = "the host name"),
    [KEY_STATE_DIR] = OPTIONAL_PARAM(PARAM_TEXT, "state_dir", 1, 0, NULL,
                                     "where screens and settings are stored. The service has "
                                     "`/var/lib/displayd`. With neither, nothing is stored",
                                     .implied = "`$STATE_DIRECTORY`"),
    [KEY_LOCALE] =
        OPTIONAL_PARAM(PARAM_TEXT, "locale", 1, MAX_NAME, NULL,
                       "such as `de_DE.UTF-8`: the names of days and months on the glass, "
                       "and [how numbers are written](content.md#numbers) there"),
    {0},
};

static char *node_from_host_name(void) {
    char name[MAX_NAME + 1] = "";
    if (gethostname(name, MAX_NAME) < 0 || !name[0])
        return must_copy_text("displayd");
    for (char *at = name; *at; at++)
        if (!isalnum((unsigned char)*at) && *at != '-')
            *at = '_';
    return must_copy_text(name);
}

/* systemd joins several with colons. */
static char *state_dir_from_environment(void) {
    const char *folders = getenv("STATE_DIRECTORY");
    return folders && *folders ? must_format("%.*s", (int)strcspn(folders, ":"), folders) : NULL;
}

bool daemon_section_read(const struct section *section, struct config *config,
                         struct problem *problem) {
    AUTO_FORM form = form_new(daemon_keys);
    if (!section_fill(section, &form, NULL, problem))
        return false;
    const char *state_dir = form.values[KEY_STATE_DIR].text;
    config->state_dir =
        state_dir ? path_beside(section->path, state_dir) : state_dir_from_environment();
    config->locale = form_take_text(&form, KEY_LOCALE);
    if (config->locale && !user_locale_check(config->locale, problem)) {
        problem_prefix(problem, "locale: ");
        return section_locate(section, problem);
    }
    config->node =
        form.values[KEY_NODE].given ? form_take_text(&form, KEY_NODE) : node_from_host_name();
    return name_check("node", config->node, problem) || section_locate(section, problem);
}
