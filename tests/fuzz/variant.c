#include "tests/fuzz/variant.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "protocols/registry.h"

enum { MAX_PROTOCOLS = 32, MAX_TWEAKS = UINT8_MAX };

/* What the tables of options cannot tell. Each is kept for the protocols that accept it. */
static const char *const written_tweaks[] = {
    "port = emulator:spi\n",
    "port = emulator:spi\ndc_gpio = 0:24\n",
    "reset_gpio = 0:25\n",
    "width = 72\nheight = 40\n",
    "board = 8x8\nrotation = 90\n",
    "board = 16x8\nrotation = 180\n",
    "columns = 4\ncolon = true\n",
    "address = 3\n",
    "echo = true\n",
    "sensors = none\n",
    "brightness = auto\n",
    "night = 01:00-03:30 5\n",
    "line_break = \\n\n",
    "scroll_step = 0.02\n",
    "event_gpio = gpiochip0:17\n",
    "keys = none\n",
    "sleep_after = 0.5\n",
    "keys = pin0:low\non_press = pin0:next\n",
    "segment_order = pgfedcba\n",
    "line1 = 7seg 1\n",
    "line1 = 7seg 5 at 2 reversed\n",
    "line1 = 14seg 6\n",
    "line1 = 16seg 4\n",
    "line1 = 17seg 4 reversed\n",
    "line1 = matrix 23\n",
    "line1 = raw 4\n",
    "line1 = bar 2\n",
    "line2 = 7seg 4\n",
    "line2 = 16seg 8 at 1\n",
    "line2 = matrix 40 reversed\n",
    "line1 = 7seg 4\nline2 = 7seg 3 at 4 bank 1\nline3 = 14seg 4 bank 2\n",
    "line1 = 14seg 10 at 0\nline2 = 7seg 4 at 10\nline3 = bar 1 at 14 steps 8\n",
    "line1 = 7seg 4 at 0\npoints = line1:15:3\nsymbols = bell:40 battery:41:4\n",
};

struct tweaks {
    char *lines[MAX_TWEAKS];
    unsigned count;
};

/* Adds those of `lines` whose keys the section does not have yet. */
static void add_lines(struct buffer *section, const char *lines) {
    for (const char *line = lines; *line; line = strchr(line, '\n') + 1) {
        AUTO_FREE char *key = must_format("\n%.*s=", (int)strcspn(line, "="), line);
        if (!strstr(section->data, key))
            buffer_add(section, line, strcspn(line, "\n") + 1);
    }
}

/* NULL if they do not go together. */
static struct config *configure(const struct protocol *protocol, char *const *tweaks,
                                size_t count) {
    AUTO_BUFFER section = {0};
    struct problem problem;
    buffer_printf(&section, "[display fuzzed]\nprotocol = %s\n", protocol->name);
    for (size_t i = 0; i < count; i++)
        add_lines(&section, tweaks[i]);
    add_lines(&section, "port = emulator\n");
    add_lines(&section, protocol->example ? protocol->example : "");
    log_debug(NULL, "%s", section.data);
    return config_parse(section.data, section.length, "fuzz.conf", false, &problem);
}

/* Takes `lines`. */
static void try_tweak(struct tweaks *tweaks, const struct protocol *protocol, char *lines) {
    struct config *config = configure(protocol, &lines, 1);
    require(tweaks->count < MAX_TWEAKS, "%s has more variants than a byte", protocol->name);
    if (config)
        tweaks->lines[tweaks->count++] = lines;
    else
        free(lines);
    config_free(config);
}

static void try_option(struct tweaks *tweaks, const struct protocol *protocol,
                       const struct param *option) {
    for (size_t i = 0; option->type == PARAM_CHOICE && option->choices[i]; i++)
        try_tweak(tweaks, protocol, must_format("%s = %s\n", option->name, option->choices[i]));
    if (option->type > PARAM_BOOLEAN)
        return;
    double max = option->type == PARAM_BOOLEAN ? 1 : option->max;
    try_tweak(tweaks, protocol, must_format("%s = %.15g\n", option->name, option->min));
    try_tweak(tweaks, protocol, must_format("%s = %.15g\n", option->name, max));
}

static const struct tweaks *tweaks_of(const struct protocol *protocol) {
    static struct tweaks known[MAX_PROTOCOLS];
    struct tweaks *tweaks = known;
    while (protocols[tweaks - known] != protocol)
        tweaks++;
    if (tweaks->count > 0)
        return tweaks;
    for (size_t i = 0; i < COUNT_OF(written_tweaks); i++)
        try_tweak(tweaks, protocol, must_copy_text(written_tweaks[i]));
    for (const struct param *option = protocol->options; option && option->name; option++)
        try_option(tweaks, protocol, option);
    for (const unsigned *baud = protocol->wiring.bauds; baud && *baud; baud++)
        try_tweak(tweaks, protocol, must_format("baud = %u\n", *baud));
    return tweaks;
}

unsigned variant_count(const struct protocol *protocol) {
    return tweaks_of(protocol)->count;
}

static const struct protocol *choose_protocol(struct input *input) {
    size_t count = 0;
    while (protocols[count])
        count++;
    return protocols[input_below(input, count)];
}

struct config *variant_choose(const struct protocol *protocol, struct input *input) {
    protocol = protocol ? protocol : choose_protocol(input);
    const struct tweaks *tweaks = tweaks_of(protocol);
    char *chosen[VARIANT_BYTES];
    size_t count = 0;
    for (size_t i = 0; i < VARIANT_BYTES; i++) {
        unsigned number = input_below(input, tweaks->count + 1);
        if (number)
            chosen[count++] = tweaks->lines[number - 1];
    }
    struct config *config;
    while (!(config = configure(protocol, chosen, count)))
        require(count-- > 0, "the example of %s is refused", protocol->name);
    return config;
}

void variant_sow(const char *rest) {
    for (int i = 0; protocols[i]; i++)
        seed_save("%c%c%c%c%s", i, 0, 0, 0, rest);
}
