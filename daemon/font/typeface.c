#include "daemon/font/typeface.h"

#include <stdlib.h>
#include <string.h>

enum { SMALLEST_TERMINUS = 12 };

/* In the folders where the XDG Base Directory Specification has shared data. */
static struct font *terminus_open(const char *weight) {
    const char *listed = getenv("XDG_DATA_DIRS");
    AUTO_FREE char *folders =
        must_copy_text(listed && *listed ? listed : "/usr/local/share:/usr/share");
    struct font *font = NULL;
    for (char *rest = folders; rest && !font;) {
        AUTO_FREE char *path =
            must_format("%s/fonts/opentype/terminus/terminus-%s.otb", strsep(&rest, ":"), weight);
        font = font_open(path, &(struct problem){0});
    }
    return font;
}

static void typeface_open_default(struct typeface *typeface, unsigned height) {
    bool suits_terminus = !height || height >= SMALLEST_TERMINUS;
    typeface->font = suits_terminus ? terminus_open("normal") : NULL;
    if (typeface->font) {
        typeface->large = terminus_open("bold");
        return;
    }
    typeface->font = font_builtin();
    typeface->is_makeshift = suits_terminus;
}

bool typeface_open(struct typeface *typeface, const char *path, unsigned height,
                   struct problem *problem) {
    *typeface = (struct typeface){0};
    if (!path)
        typeface_open_default(typeface, height);
    else if (!(typeface->font = font_open(path, problem)))
        return problem_prefix(problem, "font: ");
    typeface->height = height ? height : font_natural_height(typeface->font);
    return true;
}

void typeface_close(struct typeface *typeface) {
    font_close(typeface->font);
    font_close(typeface->large);
    *typeface = (struct typeface){0};
}
