#include "daemon/feed/outlet.h"

#include <string.h>

#include "daemon/display/fleet.h"
#include "daemon/feed/marks.h"
#include "daemon/store/memos.h"

static const struct feed_config *config_of(const struct outlet *outlet) {
    return outlet->setting.feed->config;
}

static const struct content *content_of(const struct outlet *outlet) {
    return display_content(fleet_find(outlet->setting.display));
}

static struct view *view_add(struct outlet *outlet, const char *screen) {
    struct view *view = view_new(&outlet->setting, screen);
    list_append(&outlet->views, &view->node, view);
    return view;
}

static void view_remove(struct outlet *outlet, struct view *view) {
    list_remove(&outlet->views, &view->node);
    view_free(view);
}

static struct view *view_find(const struct outlet *outlet, const char *screen) {
    LIST_FOR_EACH (struct view, view, &outlet->views)
        if (strcmp(view->screen, screen) == 0)
            return view;
    return NULL;
}

void outlet_clear(struct outlet *outlet) {
    LIST_FOR_EACH (struct view, view, &outlet->views)
        view_remove(outlet, view);
}

void outlet_resume(struct outlet *outlet) {
    outlet_clear(outlet);
    if (!config_of(outlet)->per_topic) {
        view_add(outlet, config_of(outlet)->name);
        return;
    }
    const struct content *content = content_of(outlet);
    for (size_t i = 0; i < content_screen_count(content); i++) {
        struct view *view = view_add(outlet, content_screen(content, i)->name);
        if (view->memory.topics.count == 0)
            view_remove(outlet, view);
    }
}

void outlet_refresh(struct outlet *outlet) {
    LIST_FOR_EACH (struct view, view, &outlet->views)
        view_refresh(view);
}

bool outlet_has_shown(const struct outlet *outlet) {
    return mark_has_section(outlet->setting.display, config_of(outlet)->fingerprint);
}

static bool is_news(const struct outlet *outlet, const struct arrival *arrival) {
    return arrival->is_news(arrival->context, outlet->setting.display) || outlet->awaits_replays ||
           !outlet_has_shown(outlet);
}

/* Forgets the topics whose screens have gone, so that there are never more views than screens. */
static bool room_make(struct outlet *outlet, int topic_index) {
    LIST_FOR_EACH (struct view, view, &outlet->views) {
        if (view_exists(view))
            continue;
        view_withdraw(outlet->setting.display, view->screen);
        view_remove(outlet, view);
    }
    if (outlet->views.count < MAX_SCREENS)
        return true;
    view_log_fault(&outlet->setting, topic_index,
                   "its topics have as many screens as a display takes; give it a ttl, or a "
                   "narrower topic");
    return false;
}

void outlet_receive(struct outlet *outlet, const struct arrival *arrival,
                    const struct hearing *hearings, size_t count) {
    const struct feed_config *config = config_of(outlet);
    const struct hearing *last = &hearings[count - 1];
    AUTO_FREE char *screen = feed_screen_name(outlet->setting.feed, last->topic_index, last->topic);
    struct view *view = view_find(outlet, screen);
    if (!view && !room_make(outlet, last->topic_index))
        return;
    bool news = is_news(outlet, arrival);
    mark_section(outlet->setting.display, config->fingerprint);
    if (!view && !news)
        return;
    view = view ? view : view_add(outlet, screen);
    for (const struct hearing *hearing = hearings; hearing <= last; hearing++) {
        if (hearing == last && news && !(config->notify && arrival->is_replay))
            view_show(view, hearing);
        else
            view_learn(view, hearing, news);
    }
}

void outlet_drop(struct outlet *outlet, const struct arrival *arrival, int topic_index) {
    AUTO_FREE char *screen = feed_screen_name(outlet->setting.feed, topic_index, arrival->topic);
    struct view *view = view_find(outlet, screen);
    if (!is_news(outlet, arrival) || !view)
        return;
    view_withdraw(outlet->setting.display, screen);
    view_remove(outlet, view);
}

/* NULL if there is none. */
static const struct outlet *owner_find(const struct list *outlets, const char *screen) {
    LIST_FOR_EACH (const struct outlet, outlet, outlets)
        if (view_find(outlet, screen))
            return outlet;
    return NULL;
}

static bool memo_is_used(const void *outlets, const char *name) {
    return owner_find(outlets, name);
}

static void marks_tidy(const struct list *outlets, const char *display) {
    AUTO_BUFFER keys = {0};
    LIST_FOR_EACH (const struct outlet, outlet, outlets) {
        buffer_add(&keys, &config_of(outlet)->fingerprint, sizeof(uint64_t));
        LIST_FOR_EACH (const struct view, view, &outlet->views)
            buffer_add(&keys, &(uint64_t){mark_key(view->screen)}, sizeof(uint64_t));
    }
    marks_keep_only(display, (const uint64_t *)keys.data, keys.length / sizeof(uint64_t));
}

void outlets_tidy(const struct list *outlets, const struct display *display) {
    const char *name = display_name(display);
    const struct content *content = display_content(display);
    for (size_t i = content_screen_count(content); i-- > 0;) {
        /* A removal also takes the screens whose time is up. */
        if (i >= content_screen_count(content))
            continue;
        const struct outlet *owner = owner_find(outlets, content_screen(content, i)->name);
        if (!owner || config_of(owner)->notify)
            view_withdraw(name, content_screen(content, i)->name);
    }
    marks_tidy(outlets, name);
    memos_keep_only(name, memo_is_used, outlets);
}
