/* Feeds on the store, with no broker. For one file of each program. */
#pragma once

#include "daemon/feed/address.h"
#include "daemon/feed/feeds.h"
#include "tests/unit/store/storing.h"

#define HALL "[display hall]\nprotocol = crystalfontz\nport = emulator\n"
#define DISPLAYS "[daemon]\nnode = pi\n[mqtt]\n" LCD HALL
#define SCREEN "[screen s]\ndisplay = lcd\n"

#define assert_shows(...) assert_string_equal(shown_on("lcd"), __VA_ARGS__)

static struct config *feeds_config;
static const char *machine_address;

/* Stands in for the kernel's. */
char *address_find(void) {
    return must_copy_text(machine_address);
}

static inline void sections_set(const char *sections) {
    struct problem problem;
    AUTO_FREE char *text = must_format(DISPLAYS "%s", sections ? sections : "");
    struct config *next =
        sections ? config_parse(text, strlen(text), "test.conf", false, &problem) : NULL;
    if (sections && (!next || !feeds_check(next, &problem)))
        fail_msg("%s", problem.message);
    feeds_configure(next);
    config_free(feeds_config);
    feeds_config = next;
    world_run(MSEC);
}

static inline void start_with(const char *sections) {
    start(DISPLAYS);
    sections_set(sections);
}

static inline void restart_with(usec_t pause, const char *sections) {
    sections_set(NULL);
    stop();
    virtual_clock_run(pause);
    start_with(sections);
}

static inline bool says_news(void *news, const char *display) {
    (void)display;
    return *(bool *)news;
}

/* With ' for ". */
static inline void deliver(const char *topic, const char *payload, bool is_replay, bool is_news) {
    AUTO_FREE char *text = must_copy_text(payload);
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    feeds_receive(&(struct arrival){topic, text, strlen(text), is_replay, says_news, &is_news});
}

static inline void publish(const char *topic, const char *payload) {
    deliver(topic, payload, false, true);
}

/* Of a message that the state includes. */
static inline void replay_old(const char *topic, const char *payload) {
    deliver(topic, payload, true, false);
}

/* The glass's first two lines, half a second on, with a | between them if the second has text. */
static inline const char *shown_on(const char *display) {
    static char text[256];
    world_run(SECOND / 2);
    size_t length = (size_t)snprintf(text, sizeof text, "%s|", world_line(display, 1));
    snprintf(text + length, sizeof text - length, "%s", world_line(display, 2));
    if (!text[length])
        text[length - 1] = '\0';
    return text;
}

static int feeding_tear_down(void **state) {
    sections_set(NULL);
    machine_address = NULL;
    return tear_down(state);
}

#define FEED_CASE(test) cmocka_unit_test_setup_teardown(test, set_up, feeding_tear_down)
