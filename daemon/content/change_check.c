#include "daemon/content/change_check.h"

#include <string.h>

#include "daemon/content/layout/slide_check.h"
#include "daemon/content/notifications.h"
#include "daemon/content/screens.h"

static bool check_screen(const struct device *device, const struct list *screens,
                         const struct screen_change *change, struct problem *problem) {
    const struct screen_slot *slot = screens_find(screens, change->name);
    struct slide slide = slide_preview(slot ? &slot->screen.slide : NULL, change);
    if (!slide_check_lines(&device->capabilities, &change->slide, problem) ||
        !slide_check_graphs(device, &slide, problem))
        return false;
    return slot || screens->count < MAX_SCREENS ||
           problem_set(
               problem, PROBLEM_QUEUE_FULL,
               "screen: this display has %d screens already; remove one, or give them a ttl",
               MAX_SCREENS);
}

static bool check_notify(const struct device *device, const struct list *queue,
                         const struct content_change *change, struct problem *problem) {
    if (!slide_check_lines(&device->capabilities, &change->notify.slide, problem) ||
        !slide_check_graphs(device, &change->notify.slide, problem))
        return problem_prefix(problem, "notify: ");
    return !notifications_lack_room(queue, &change->notify) ||
           notifications_find_dismissed(queue, change) ||
           notifications_find_outranked(queue, &change->notify) ||
           problem_set(problem, PROBLEM_QUEUE_FULL,
                       "notify: %d notifications are waiting already; dismiss one, give them a "
                       "name so that they replace each other, or give this one a higher priority",
                       MAX_NOTIFICATIONS);
}

static bool check_show(const struct list *screens, const struct content_change *change,
                       struct problem *problem) {
    const char *name = change->show_name;
    if (change->screen.name && strcmp(change->screen.name, name) == 0)
        return !change->screen.remove ||
               problem_invalid(problem, "show: cannot come with remove for the same screen");
    if (screens_find(screens, name))
        return true;
    const char *names[MAX_SCREENS + 3] = {"next", "previous"};
    size_t count = 2;
    LIST_FOR_EACH (struct screen_slot, slot, screens)
        names[count++] = slot->screen.name;
    problem_unknown(problem, "screen", name, names);
    problem->code = PROBLEM_NOT_FOUND;
    return problem_prefix(problem, "show: ");
}

bool change_check(const struct content_change *change, const struct device *device,
                  const struct list *screens, const struct list *notifications,
                  struct problem *problem) {
    if (change->screen.name && !change->screen.remove &&
        !check_screen(device, screens, &change->screen, problem))
        return false;
    if (change->show == SHOW_NAMED && !check_show(screens, change, problem))
        return false;
    return !change->notify.given || check_notify(device, notifications, change, problem);
}
