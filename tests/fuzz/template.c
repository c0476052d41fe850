/* An input is lines: the `text`, `line1` and `when` of a [screen], and then payloads. */
#include <stdlib.h>
#include <string.h>

#include "daemon/content/slide/slide.h"
#include "daemon/feed/memory.h"
#include "tests/fuzz/fuzz.h"

enum { MAX_SOURCE = 256, MAX_PAYLOADS = 4 };

static size_t parts_count(const cJSON *json) {
    size_t count = cJSON_IsObject(json);
    if (cJSON_IsString(json))
        require_utf8(json->valuestring, strlen(json->valuestring));
    for (const cJSON *child = json->child; child; child = child->next)
        count += parts_count(child);
    return count;
}

/* Whatever the payloads held, the keys and the parts are the section's own. */
static void command_check(const struct feed *feed, const cJSON *command) {
    size_t made = 0;
    for (size_t i = 0; i < feed->shown_count; i++)
        made += placeholder_makes_part(feed->scope.placeholders[i]);
    require(cJSON_GetArraySize(command) == 3, "other keys than screen, text and line1");
    require(parts_count(command) - 1 <= made, "a part that no placeholder makes");
    require(cJSON_GetArraySize(cJSON_GetObjectItem(command, "line1")) <= MAX_PARTS,
            "too many parts");
}

static char *command_make(const struct memory *memory) {
    const struct feed *feed = memory->feed;
    AUTO_FREE struct finding *findings = must_allocate(feed->shown_count * sizeof *findings);
    struct surroundings surroundings = {memory_recall(memory, 0, findings), "node", NULL};
    AUTO_JSON *command =
        feed_command(feed, "s", &(struct capabilities){.line_count = 1}, findings, &surroundings);
    command_check(feed, command);
    return must_have(cJSON_PrintUnformatted(command));
}

static void stored_check(const struct memory *memory) {
    AUTO_BUFFER stored = {0};
    CLEANUP(memory_clear) struct memory restored = {.feed = memory->feed};
    memory_put_json(memory, &stored, NULL, 0);
    require_json(stored.data, stored.length);
    AUTO_JSON *json = cJSON_Parse(stored.data);
    memory_restore(&restored, json, "s", 0);
    AUTO_FREE char *before = command_make(memory);
    AUTO_FREE char *after = command_make(&restored);
    require(strcmp(before, after) == 0, "%s was restored as %s", before, after);
}

static void messages_run(struct feed *feed, struct input *input) {
    CLEANUP(memory_clear) struct memory memory = {.feed = feed};
    AUTO_FREE struct finding *findings = must_allocate(feed->shown_count * sizeof *findings);
    for (int i = 0; i < MAX_PAYLOADS && input->length > 0; i++) {
        struct input bytes = input_until(input, "\n");
        AUTO_PAYLOAD payload = payload_read(bytes.bytes, bytes.length);
        struct hearing hearing = {i % 2, feed->config->topics[i % 2], findings};
        if (feed_read(feed, hearing.topic_index, hearing.topic, &payload, findings))
            memory_note(&memory, &hearing, 0);
    }
    stored_check(&memory);
}

static void run(struct input *input) {
    AUTO_FREE char *text = input_text(input, MAX_SOURCE);
    AUTO_FREE char *line = input_text(input, MAX_SOURCE);
    AUTO_FREE char *when = input_text(input, MAX_SOURCE);
    const struct feed_config config = {
        .name = "s",
        .topics = {"home/air", "meter"},
        .topic_names = {"", "grid"},
        .topic_count = 2,
        .templates = {{text, "here"}, {line, "here"}},
        .when = {*when ? when : NULL, "here"},
        .options = &(struct feed_option){0},
    };
    CLEANUP(feed_clear) struct feed feed = {0};
    CLEANUP(config_warnings_clear) struct config_warnings warnings = {0};
    struct problem problem;
    if (feed_compile(&feed, &config, &warnings, &problem))
        messages_run(&feed, input);
    else
        require(strlen(problem.message) > strlen("here: line1: "), "no reason: %s",
                problem.message);
}

static void sow(void) {
    static const char *const seeds[] = {
        "{{{a.b:.1}}} {}\r{grid|scale 0.001|offset -32:05.1}\n{a[0]|bar}{@fill}{@time|time %a}\n\n"
        "{\"a\":{\"b\":\"21,46 °C\"}}\n1250\n{\"a\":[40],\"t\":nan}\n",
        "{value_json['PM 2.5'][-1]|map 1=\"a b\" 2=c} {@topic.1:8}\n{grid.t|time %H:%M} "
        "{$.d|duration}\n"
        "id|scale 2 >= 4\n{\"id\":2,\"PM "
        "2.5\":[1],\"d\":3725}\n{\"t\":\"2026-01-31T08:00:00.5+01:00\"}\n",
        "{@time} {a|b} {@node}\n{@address}\n{grid} != 'x y'\n{\"@time\":1,\"a|b\":[NaN]}\n1e13\n",
    };
    for (size_t i = 0; i < COUNT_OF(seeds); i++)
        seed_save("%s", seeds[i]);
}

const struct target template_target = {"template", run, sow};
