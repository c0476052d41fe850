/* An input is a config and, after a line `--` each, the files `first` and `second`. */
#include <stdlib.h>
#include <string.h>

#include "daemon/config/config.h"
#include "daemon/feed/feeds.h"
#include "protocols/core/emulation/emulator.h"
#include "protocols/registry.h"
#include "tests/fuzz/fuzz.h"

#define SEPARATOR "\n--\n"

/* The message can be acted on: it names the file, and a line that the file has. */
static void check_refusal(const struct problem *problem, const char *path, struct input text) {
    char *end;
    require(strncmp(problem->message, path, strlen(path)) == 0, "no file in: %s", problem->message);
    unsigned long line = strtoul(problem->message + strlen(path) + 1, &end, 10);
    require(line >= 1 && line <= text.length + 1 && strlen(end) > strlen(": "),
            "no line or no reason in: %s", problem->message);
}

/* What the reader accepts, the daemon can start with. No port is opened. */
static void check_display(const struct display_config *display) {
    struct device device;
    display_config_init_device(display, &device);
    require(device.capabilities.line_count > 0 &&
                capabilities_cell_count(&device.capabilities) <= MAX_CELLS,
            "%u lines with %u cells", device.capabilities.line_count,
            capabilities_cell_count(&device.capabilities));
    for (unsigned line = 0; line < device.capabilities.line_count; line++)
        require(device.capabilities.lines[line].columns > 0, "line %u has no cells", line + 1);
    device_clear(&device);
    if (display->link == LINK_EMULATOR)
        emulator_free(emulator_new(display->protocol, &display->setup, display->quirks));
}

static void check_config(const struct config *config) {
    for (size_t i = 0; i < config->display_count; i++)
        check_display(config->displays[i]);
    for (size_t i = 0; i < config->feed_count; i++) {
        const struct feed_config *feed = &config->feeds[i];
        for (size_t topic = 0; topic < feed->topic_count; topic++)
            require_utf8(feed->topics[topic], strlen(feed->topics[topic]));
    }
}

static void run(struct input *input) {
    struct problem problem;
    struct input text = input_until(input, SEPARATOR);
    AUTO_FREE char *path = must_format("%s/fuzz.conf", scratch_folder());
    scratch_write("first", input_until(input, SEPARATOR));
    scratch_write("second", *input);
    struct config *config = config_parse(text.bytes, text.length, path, false, &problem);
    if (config && feeds_check(config, &problem))
        check_config(config);
    else
        check_refusal(&problem, path, text);
    config_free(config);
}

static void sow_protocol(const struct protocol *protocol) {
    AUTO_FREE char *section =
        must_format("[display a]\nprotocol = %s\nport = emulator\n%s", protocol->name,
                    protocol->example ? protocol->example : "");
    seed_save("%s[screen b]\ndisplay = a\ntopic = a/+/#\ntext = {{{a.b:.1}\\n{}\nttl = 9\n",
              section);
    for (const struct param *option = protocol->options; option && option->name; option++)
        seed_save("%s%s = %s\n", section, option->name, option->fallback ? option->fallback : "1");
    for (const struct param *quirk = protocol->emulator->quirks; quirk && quirk->name; quirk++)
        seed_save("%semulator = %s=%s\n", section, quirk->name,
                  quirk->fallback ? quirk->fallback : "1");
}

static void sow(void) {
    for (size_t i = 0; protocols[i]; i++)
        sow_protocol(protocols[i]);
    seed_save("[daemon]\nnode = hall ; here\nstate_dir = state\nlocale = C.UTF-8\n"
              "[http]\nlisten = [::1]:80\ntoken_file = first\nhosts = a.example b\n"
              "[mqtt]\nhost = broker\nprefix = \"a/b\"\nusername = me\npassword = a #b\n"
              "tls = on\nca_file = second" SEPARATOR "0123456789abcdef\r\n" SEPARATOR "PEM");
    seed_save("[mqtt]\n[display a]\nprotocol = superlcd\nport = emulator\n[screen b]\ndisplay = a\n"
              "topic.c = c/+\nwhen = c.d > 1\nnotify = on\nbeep = on\nline1 = {c|bar}{@fill}\n");
    seed_save("[display a]\nprotocol = superlcd\nport = tcp://host:1\nnight = 22:30-06:30 5\n"
              "keys = pin0:low pin1:high\non_press = pin0:next pin1:dismiss\nsleep_after = 9\n");
    seed_save("[display a]\nprotocol = ks480\nport = emulator\nline1 = 7seg 2 at 0\n"
              "line2 = bar 1 at 2 steps 3 reversed\npoints = line1:3:1\nsymbols = bell:4:2\n"
              "segment_table = first\nobject_table = second" SEPARATOR "%048d" SEPARATOR
              "\7\7\3\1\2",
              0);
}

const struct target config_target = {"config", run, sow};
