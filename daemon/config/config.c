#include "daemon/config/config.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/config/relations.h"
#include "daemon/config/screen_options.h"
#include "daemon/config/section.h"
#include "daemon/font/raster.h"
#include "protocols/core/emulation/emulator.h"
#include "protocols/registry.h"

#define DEMO_PATH "(demo)"

enum { MAX_CONFIG = 4 * 1024 * 1024 };

enum kind { KIND_DAEMON, KIND_HTTP, KIND_MQTT, KIND_DISPLAY, KIND_SCREEN, KIND_COUNT };

const char *const section_kinds[] = {"daemon", "http", "mqtt", "display", "screen", NULL};

const struct param *const section_tables[KIND_COUNT][2] = {
    [KIND_DAEMON] = {daemon_keys},
    [KIND_HTTP] = {http_keys},
    [KIND_MQTT] = {mqtt_keys},
    [KIND_DISPLAY] = {display_keys},
    [KIND_SCREEN] = {feed_keys, screen_options},
};

/* The sections by kind, in the order of the file. */
struct outline {
    const struct section **sections[KIND_COUNT];
    size_t counts[KIND_COUNT];
};

static void outline_clear(struct outline *outline) {
    for (int kind = 0; kind < KIND_COUNT; kind++)
        free(outline->sections[kind]);
}

static bool outline_add(struct outline *outline, const struct section *section,
                        struct problem *problem) {
    int kind = names_find(section_kinds, section->kind);
    if (kind < 0)
        return problem_unknown(problem, "section", section->kind, section_kinds);
    size_t count = outline->counts[kind];
    if (kind < KIND_DISPLAY && *section->name)
        return problem_invalid(problem, "[%s] takes no name", section_kinds[kind]);
    if (kind < KIND_DISPLAY && count > 0)
        return problem_invalid(problem, "[%s] already began on line %u; merge the two",
                               section_kinds[kind], outline->sections[kind][0]->line);
    if (kind == KIND_DISPLAY && count == MAX_DISPLAYS)
        return problem_invalid(problem, "one daemon drives at most %d displays", MAX_DISPLAYS);
    outline->sections[kind] =
        must_resize(outline->sections[kind], (count + 1) * sizeof(const struct section *));
    outline->sections[kind][outline->counts[kind]++] = section;
    return true;
}

static bool outline_add_all(struct outline *outline, const struct ini *ini,
                            struct problem *problem) {
    for (size_t i = 0; i < ini->section_count; i++)
        if (!outline_add(outline, &ini->sections[i], problem))
            return section_locate(&ini->sections[i], problem);
    return true;
}

static bool read_services(const struct outline *outline, const char *path, struct config *config,
                          struct problem *problem) {
    const struct section empty = {.path = path, .line = 1};
    const struct section *sections[KIND_DISPLAY];
    for (int kind = 0; kind < KIND_DISPLAY; kind++)
        sections[kind] = outline->counts[kind] ? outline->sections[kind][0] : &empty;
    return daemon_section_read(sections[KIND_DAEMON], config, problem) &&
           http_section_read(sections[KIND_HTTP], &config->http, problem) &&
           (sections[KIND_MQTT] == &empty ||
            mqtt_section_read(sections[KIND_MQTT], config->node, &config->mqtt, problem));
}

static bool read_displays(const struct section **sections, size_t count, struct config *config,
                          struct problem *problem) {
    config->displays = must_allocate(count * sizeof(struct display_config *));
    for (size_t i = 0; i < count; i++) {
        struct display_config *display = must_allocate(sizeof *display);
        config->displays[config->display_count++] = display_config_retain(display);
        if (!display_section_read(sections[i], display, &config->warnings, problem))
            return false;
    }
    for (size_t i = 0; i < count; i++)
        if (!relations_check_display(config, i, problem))
            return section_locate(sections[i], problem);
    return true;
}

static bool read_feeds(const struct section **sections, size_t count, struct config *config,
                       struct problem *problem) {
    config->feeds = must_allocate(count * sizeof *config->feeds);
    for (size_t i = 0; i < count; i++) {
        if (!feed_section_read(sections[i], &config->feeds[config->feed_count++], problem))
            return false;
        if (!relations_check_feed(config, i, problem))
            return section_locate(sections[i], problem);
        relations_warn_of_feed(config, i, sections[i]);
    }
    return true;
}

static void write_demo_displays(struct buffer *text, unsigned rank) {
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++)
        if ((*protocol)->demo_rank == rank)
            buffer_printf(text, "[display %s]\nprotocol = %s\nport = emulator\n%s\n",
                          (*protocol)->name, (*protocol)->name,
                          (*protocol)->example ? (*protocol)->example : "");
}

static bool parse_demo(struct ini *ini, struct problem *problem) {
    AUTO_BUFFER text = {0};
    for (unsigned rank = TOP_DEMO_RANK + 1; rank-- > 0;)
        write_demo_displays(&text, rank);
    return ini_parse(ini, text.data, text.length, DEMO_PATH, problem);
}

struct config *config_parse(const void *bytes, size_t length, const char *path, bool demo,
                            struct problem *problem) {
    CLEANUP(ini_clear) struct ini file = {0};
    CLEANUP(ini_clear) struct ini demo_displays = {0};
    CLEANUP(outline_clear) struct outline outline = {0};
    struct config *config = must_allocate(sizeof *config);
    path = path ? path : DEMO_PATH;
    if (ini_parse(&file, bytes, length, path, problem) &&
        (!demo || parse_demo(&demo_displays, problem)) &&
        outline_add_all(&outline, &demo_displays, problem) &&
        outline_add_all(&outline, &file, problem) &&
        read_services(&outline, path, config, problem) &&
        read_displays(outline.sections[KIND_DISPLAY], outline.counts[KIND_DISPLAY], config,
                      problem) &&
        read_feeds(outline.sections[KIND_SCREEN], outline.counts[KIND_SCREEN], config, problem))
        return config;
    config_free(config);
    return NULL;
}

struct config *config_load(const char *path, bool demo, struct problem *problem) {
    AUTO_BUFFER text = {0};
    if (path && !buffer_read_file(&text, path, MAX_CONFIG)) {
        problem_invalid(problem, "%s: cannot read the config: %s", path, strerror(errno));
        return NULL;
    }
    return config_parse(text.data, text.length, path, demo, problem);
}

#define FREE_ALL(...)                                                                              \
    free_each((void *[]){__VA_ARGS__}, sizeof((void *[]){__VA_ARGS__}) / sizeof(void *))

static void free_each(void **pointers, size_t count) {
    for (size_t i = 0; i < count; i++)
        free(pointers[i]);
}

struct display_config *display_config_retain(struct display_config *display) {
    display->references++;
    return display;
}

void display_config_release(struct display_config *display) {
    if (--display->references > 0)
        return;
    if (display->protocol) {
        values_free(display->protocol->options, display->setup.options);
        values_free(display->protocol->emulator->quirks, display->quirks);
    }
    raster_free(display->raster);
    FREE_ALL(display->name, display->port, display->tcp_host, display->light_source,
             display->line_break, display);
}

void config_free(struct config *config) {
    if (!config)
        return;
    const struct http_config *http = &config->http;
    const struct mqtt_config *mqtt = &config->mqtt;
    for (size_t i = 0; i < config->display_count; i++)
        display_config_release(config->displays[i]);
    for (size_t i = 0; i < config->feed_count; i++)
        feed_config_clear(&config->feeds[i]);
    for (size_t i = 0; http->hosts && http->hosts[i]; i++)
        free(http->hosts[i]);
    FREE_ALL(http->host, http->token, http->webhook_token, http->tls_cert, http->tls_key,
             http->hosts);
    FREE_ALL(mqtt->host, mqtt->prefix, mqtt->discovery_prefix, mqtt->username, mqtt->password,
             mqtt->client_id, mqtt->ca_file, mqtt->cert_file, mqtt->key_file);
    config_warnings_clear(&config->warnings);
    FREE_ALL(config->node, config->state_dir, config->locale, config->displays, config->feeds,
             config);
}
