#include "daemon/feed/view.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/api/command_json.h"
#include "daemon/api/json_writer.h"
#include "daemon/display/fleet.h"
#include "daemon/feed/marks.h"
#include "daemon/store/memos.h"

/* Far above real use. Values beyond it do not outlast a reload or a restart. */
enum { MAX_MEMO = 8192 };

/* NULL if there is none. */
static const struct screen *screen_find(const struct display *display, const char *name) {
    const struct content *content = display ? display_content(display) : NULL;
    for (size_t i = 0; content && i < content_screen_count(content); i++) {
        const struct screen *screen = content_screen(content, i);
        if (strcmp(screen->name, name) == 0 && screen->expires_at > clock_now())
            return screen;
    }
    return NULL;
}

static const struct screen *view_screen(const struct view *view) {
    return screen_find(fleet_find(view->setting->display), view->screen);
}

bool view_exists(const struct view *view) {
    return view_screen(view);
}

/* The latest submission. Only a refusal before `display_submit` returns is the feed's concern. */
static struct {
    uintptr_t serial;
    struct problem *refusal;
} submission;

static void on_result(void *serial, const struct result *result) {
    if (result->status != STATUS_ERROR || (uintptr_t)serial != submission.serial ||
        !submission.refusal)
        return;
    *submission.refusal = *result->problem;
    submission.refusal = NULL;
}

static bool submit(struct display *display, const cJSON *json, usec_t time_left,
                   struct problem *problem) {
    struct command command = {0};
    if (!command_from_json(json, display, &command, problem)) {
        command_clear(&command);
        display_count_error(display);
        return false;
    }
    command.content.screen.time_left = time_left;
    submission.refusal = problem;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): it is never followed */
    display_submit(display, &command, on_result, (void *)++submission.serial);
    bool accepted = submission.refusal;
    submission.refusal = NULL;
    return accepted;
}

void view_log_fault(struct view_setting *setting, int topic_index, const char *fault) {
    const struct feed_config *config = setting->feed->config;
    log_once(&setting->faults, LOG_WARNING, setting->display, "[screen %s] cannot show %s%s: %s",
             config->name, topic_index == NO_TOPIC ? "its text" : "a message from ",
             topic_index == NO_TOPIC ? "" : config->topics[topic_index], fault);
}

static void view_store(const struct view *view) {
    AUTO_BUFFER memo = {0};
    AUTO_FREE char *shown = must_format("%" PRIx64, view->shown);
    json_begin_object(&memo, NULL);
    json_put_text(&memo, "shown", shown);
    memory_put_json(&view->memory, &memo, "topics", clock_now());
    json_end_object(&memo);
    memo_put(view->setting->display, view->screen, memo.length <= MAX_MEMO ? memo.data : NULL);
}

/* When the last message came, as its screen's expiry tells. False if the `ttl` has run out. */
static bool last_message_find(const struct view *view, int64_t *time) {
    const struct screen *screen = view_screen(view);
    bool expires = screen && screen->expires_at != NEVER;
    *time = expires ? (int64_t)screen->expires_at - (int64_t)screen->ttl : (int64_t)clock_now();
    return screen || !view->setting->feed->config->ttl;
}

static void view_restore(struct view *view) {
    AUTO_JSON *memo = cJSON_Parse(memo_get(view->setting->display, view->screen));
    const char *shown = cJSON_GetStringValue(cJSON_GetObjectItem(memo, "shown"));
    int64_t last;
    view->shown = shown ? strtoull(shown, NULL, 16) : 0;
    if (last_message_find(view, &last))
        memory_restore(&view->memory, cJSON_GetObjectItem(memo, "topics"), view->screen, last);
}

static void on_silence(void *view) {
    view_refresh(view);
}

struct view *view_new(struct view_setting *setting, const char *screen) {
    struct view *view = must_allocate(sizeof *view);
    view->setting = setting;
    view->screen = must_copy_text(screen);
    view->memory.feed = setting->feed;
    timer_init(&view->silence, on_silence, view);
    view_restore(view);
    return view;
}

void view_free(struct view *view) {
    timer_stop(&view->silence);
    memory_clear(&view->memory);
    free(view->screen);
    free(view);
}

/* Also sets the timer for when it will be another. */
static cJSON *view_command(struct view *view, const struct display *display, uint64_t *hash) {
    const struct feed *feed = view->setting->feed;
    struct surroundings surroundings = *view->setting->surroundings;
    AUTO_FREE struct finding *findings = must_allocate(feed->shown_count * sizeof *findings);
    usec_t now = clock_now();
    surroundings.topic = memory_recall(&view->memory, now, findings);
    timer_at(&view->silence, memory_next_silence(&view->memory, now));
    cJSON *command =
        feed_command(feed, view->screen, display_capabilities(display), findings, &surroundings);
    AUTO_FREE char *text = must_have(cJSON_PrintUnformatted(command));
    *hash = hash_text(text);
    return command;
}

/* Values that change nothing on the glass are not worth a write to an SD card. */
static void view_submit(struct view *view, struct display *display, const cJSON *command,
                        uint64_t hash, usec_t time_left, int topic_index) {
    const struct feed_config *config = view->setting->feed->config;
    struct problem problem;
    if (!submit(display, command, time_left, &problem)) {
        view_log_fault(view->setting, topic_index, problem.message);
        return;
    }
    if (!config->notify)
        mark_set(display, view->screen);
    bool changed = hash != view->shown || config->ttl;
    view->shown = hash;
    if (changed)
        view_store(view);
}

void view_show(struct view *view, const struct hearing *hearing) {
    struct display *display = fleet_find(view->setting->display);
    uint64_t hash;
    memory_note(&view->memory, hearing, clock_now());
    AUTO_JSON *command = view_command(view, display, &hash);
    view_submit(view, display, command, hash, 0, hearing->topic_index);
}

void view_learn(struct view *view, const struct hearing *hearing, bool is_news) {
    const struct feed_config *config = view->setting->feed->config;
    int64_t last;
    if (is_news)
        memory_note(&view->memory, hearing, clock_now());
    else if (last_message_find(view, &last) && (!config->ttl || config->topic_count == 1))
        memory_note_old(&view->memory, hearing, last);
    else
        return;
    view_store(view);
}

void view_refresh(struct view *view) {
    const struct feed_config *config = view->setting->feed->config;
    struct display *display = fleet_find(view->setting->display);
    const struct screen *screen = screen_find(display, view->screen);
    bool is_own = screen && mark_holds(display, screen);
    if (config->notify || (config->topic_count > 0 && (!is_own || view->memory.topics.count == 0)))
        return;
    uint64_t hash;
    usec_t now = clock_now();
    AUTO_JSON *command = view_command(view, display, &hash);
    bool keeps_expiry = is_own && config->ttl && screen->ttl && screen->expires_at > now;
    usec_t time_left = keeps_expiry ? MIN(screen->expires_at - now, config->ttl) : 0;
    if (!is_own || hash != view->shown)
        view_submit(view, display, command, hash, time_left, NO_TOPIC);
}

void view_withdraw(const char *where, const char *screen_name) {
    struct display *display = fleet_find(where);
    AUTO_FREE char *name = must_copy_text(screen_name);
    const struct screen *screen = screen_find(display, name);
    if (screen && mark_holds(display, screen)) {
        struct problem ignored;
        AUTO_JSON *command = must_have(cJSON_CreateObject());
        cJSON_AddStringToObject(command, "screen", name);
        cJSON_AddTrueToObject(command, "remove");
        submit(display, command, 0, &ignored);
    }
    mark_clear(where, name);
    memo_put(where, name, NULL);
}
