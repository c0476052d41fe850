#include "daemon/content/change.h"

#include <stdlib.h>

void content_change_clear(struct content_change *change) {
    free(change->screen.name);
    slide_clear(&change->screen.slide);
    free(change->show_name);
    free(change->dismiss_name);
    free(change->notify.name);
    slide_clear(&change->notify.slide);
    *change = (struct content_change){0};
}
