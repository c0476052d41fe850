#include "daemon/feed/feeds.h"

#include <string.h>

#include "daemon/api/api.h"
#include "daemon/api/json_reader.h"
#include "daemon/api/json_writer.h"
#include "daemon/base/log.h"
#include "daemon/display/fleet.h"
#include "daemon/feed/marks.h"
#include "daemon/feed/template/feed_text.h"
#include "daemon/feed/template/template.h"
#include "daemon/store/store.h"

static void on_tidy(void *context);

static const struct feed_config *feeds;
static size_t feed_count;
static struct timer tidy = {.callback = on_tidy};
static struct log_memory faults;

static void command_write(struct buffer *out, const struct feed_config *feed, const char *text) {
    const struct {
        const char *key, *value;
    } members[] = {
        {"screen", feed->name},       {"text", text},         {"ttl", feed->ttl},
        {"priority", feed->priority}, {"dwell", feed->dwell}, {"align", feed->align},
        {"overflow", feed->overflow}, {"blink", feed->blink},
    };
    json_begin_object(out, NULL);
    for (size_t i = 0; i < COUNT_OF(members); i++)
        if (members[i].value)
            json_put_text(out, members[i].key, members[i].value);
    json_end_object(out);
}

static uint64_t feed_fingerprint(const struct feed_config *feed) {
    AUTO_BUFFER text = {0};
    command_write(&text, feed, feed->text);
    buffer_printf(&text, "%s %s", feed->display, feed->topic);
    return hash_bytes(text.data, text.length);
}

bool feed_has_shown(const struct feed_config *feed) {
    return mark_has_section(feed->display, feed_fingerprint(feed));
}

static void fault_log(const struct feed_config *feed, const char *fault) {
    log_once(&faults, LOG_WARNING, feed->display, "[screen %s] cannot show a message from %s: %s",
             feed->name, feed->topic, fault);
}

/*
 * Set only while `api_submit` runs, and until it refuses: a later error is the device's, not the
 * feed's.
 */
static const struct feed_config *submitting;

static void on_reply(void *context, const struct reply *reply) {
    if (reply->status != STATUS_ERROR || context != submitting)
        return;
    struct problem ignored;
    AUTO_JSON *result = json_parse(reply->json, MAX_NESTING, &ignored);
    const cJSON *message = cJSON_GetObjectItem(cJSON_GetObjectItem(result, "error"), "message");
    if (cJSON_IsString(message))
        fault_log(submitting, message->valuestring);
    submitting = NULL;
}

void feed_show(const struct feed_config *feed, const void *payload, size_t length) {
    struct display *display = fleet_find(feed->display);
    if (!display)
        return;
    mark_section(feed->display, feed_fingerprint(feed));
    if (length > MAX_PAYLOAD) {
        fault_log(feed, "it is larger than 64 KiB");
        return;
    }
    AUTO_BUFFER text = {0};
    AUTO_BUFFER command = {0};
    feed_text_write(&text, feed->text, payload, length);
    command_write(&command, feed, buffer_text(&text));
    submitting = feed;
    api_submit(display, &(struct request){.payload = command.data, .length = command.length},
               on_reply, (void *)feed);
    if (submitting)
        mark_set(display, feed->name);
    submitting = NULL;
}

static bool screen_is_fed(const char *display, const char *screen) {
    for (size_t i = 0; i < feed_count; i++)
        if (strcmp(feeds[i].display, display) == 0 && strcmp(feeds[i].name, screen) == 0)
            return true;
    return false;
}

static void screen_remove(struct display *display, const char *screen) {
    AUTO_BUFFER command = {0};
    json_begin_object(&command, NULL);
    json_put_text(&command, "screen", screen);
    json_put_boolean(&command, "remove", true);
    json_end_object(&command);
    api_submit(display, &(struct request){.payload = command.data, .length = command.length}, NULL,
               NULL);
}

static void display_tidy(struct display *display) {
    const char *name = display_name(display);
    const struct content *content = display_content(display);
    for (size_t i = content_screen_count(content); i-- > 0;) {
        /* A removal also takes the screens whose time is up. */
        const struct screen *screen =
            i < content_screen_count(content) ? content_screen(content, i) : NULL;
        if (screen && mark_holds(display, screen) && !screen_is_fed(name, screen->name))
            screen_remove(display, screen->name);
    }
    marks_keep_only(display, feeds, feed_count, feed_fingerprint);
}

static void on_tidy(void *context) {
    (void)context;
    for (size_t i = 0; i < fleet_count(); i++)
        display_tidy(fleet_at(i));
}

static void tidy_soon(void *context) {
    (void)context;
    timer_soon(&tidy);
}

bool feeds_check(const struct config *config, struct problem *problem) {
    for (size_t i = 0; i < config->feed_count; i++)
        if (!template_check(config->feeds[i].text, problem))
            return problem_prefix(problem, "%s: text: ", config->feeds[i].text_place);
    return true;
}

void feeds_configure(const struct config *config) {
    if (config)
        timer_soon(&tidy);
    else
        timer_stop(&tidy);
    store_on_merge(config ? tidy_soon : NULL, NULL);
    feeds = config ? config->feeds : NULL;
    feed_count = config ? config->feed_count : 0;
    log_forget(&faults);
}
