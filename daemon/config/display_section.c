#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/fonts.h"
#include "daemon/config/screen_options.h"
#include "daemon/config/section.h"
#include "protocols/core/emulation/emulator.h"
#include "protocols/registry.h"

enum { MINUTES_PER_DAY = 24 * 60 };

enum {
    KEY_PROTOCOL,
    KEY_PORT,
    KEY_BAUD,
    KEY_ADDRESS,
    KEY_ECHO,
    KEY_LATENCY,
    KEY_EMULATOR,
    KEY_SENSORS,
    KEY_DEAD_BAND,
    KEY_HOLD_TIME,
    KEY_ON_PRESS,
    KEY_SLEEP_AFTER,
    KEY_SCROLL_STEP,
    KEY_LINE_BREAK,
    KEY_NATIVE,
    KEY_BRIGHTNESS,
    KEY_BRIGHTNESS_MIN,
    KEY_BRIGHTNESS_MAX,
    KEY_LIGHT_SOURCE,
    KEY_NIGHT,
    KEY_CONTRAST,
};

const struct param display_keys[] = {
    [KEY_PROTOCOL] = OPTIONAL_TEXT("protocol", "the kind of device"),
    [KEY_PORT] = REQUIRED_PARAM(
        PARAM_TEXT, "port", 0, 0,
        "where the display is connected; displayd --list-ports shows the choices. A "
        "[serial port, pty or `tcp://HOST:PORT`](ports.md); [`/dev/i2c-N`, "
        "`/dev/spidevB.C` or `/dev/gpiochipN`](buses.md); `emulator` or `emulator:spi`"),
    [KEY_BAUD] = OPTIONAL_INTEGER("baud", 1, 10000000, NULL,
                                  "the baud rate, or the clock on SPI or GPIO in hertz",
                                  .implied = "the protocol's usual one"),
    [KEY_ADDRESS] =
        OPTIONAL_INTEGER("address", 0, 255, NULL,
                         "on RS-485 or I2C; decimal or `0x` hex. Displays with different addresses "
                         "can share a port, and then need the same `baud`, `echo` and `latency`",
                         .implied = "by protocol"),
    [KEY_ECHO] = OPTIONAL_BOOLEAN(
        "echo", NULL, "the serial adapter hears its own bytes, as some RS-485 adapters do"),
    [KEY_LATENCY] =
        OPTIONAL_NUMBER("latency", 0, 10, NULL,
                        "the seconds that a serial link [adds to an answer](ports.md#timing)",
                        .implied = "found out, up to 1"),
    [KEY_EMULATOR] =
        OPTIONAL_PARAM(PARAM_TEXT, "emulator", 0, 0, "",
                       "quirks of the emulated device or "
                       "[cable](ports.md#trying-it-without-hardware), as `NAME=VALUE ...`"),
    [KEY_SENSORS] =
        OPTIONAL_PARAM(PARAM_TEXT, "sensors", 1, 0, "all",
                       "what to poll: `NAME[:SECONDS] ...`, from 0.01 to 86400 seconds, or `none`. "
                       "`all` leaves out the peaks, and can be combined: `all temperature:60`"),
    [KEY_DEAD_BAND] = OPTIONAL_NUMBER("dead_band", 0, 100, "0.02",
                                      "how many volts an analog reading must move to be published"),
    [KEY_HOLD_TIME] = OPTIONAL_NUMBER("hold_time", 0.1, 60, "1",
                                      "how long a key is down before its `hold` event"),
    [KEY_ON_PRESS] =
        OPTIONAL_TEXT("on_press", "what keys [do by themselves](commands.md#sensors-and-keys): "
                                  "`up:previous down:next enter:dismiss`"),
    [KEY_SLEEP_AFTER] =
        OPTIONAL_NUMBER("sleep_after", 0, MAX_SECONDS, "0",
                        "seconds until it [goes dark](commands.md#sleep); `0` for never"),
    [KEY_SCROLL_STEP] = OPTIONAL_NUMBER("scroll_step", 0.02, 10, "0.3",
                                        "the time between two steps of scrolling text"),
    [KEY_LINE_BREAK] = OPTIONAL_PARAM(PARAM_TEXT, "line_break", 1, 16, NULL,
                                      "a marker, such as a typed `\\n`, that starts a new line in "
                                      "text, for senders that cannot send a newline"),
    [KEY_NATIVE] = OPTIONAL_BOOLEAN("native", "true", "accept native commands"),
    [KEY_BRIGHTNESS] = OPTIONAL_TEXT(
        "brightness",
        "0 to 100 or `auto`, until a command sets another. `auto` needs a polled light sensor",
        .implied = "`100`"),
    [KEY_BRIGHTNESS_MIN] =
        OPTIONAL_INTEGER("brightness_min", 0, 100, "5", "the lowest that `auto` sets"),
    [KEY_BRIGHTNESS_MAX] =
        OPTIONAL_INTEGER("brightness_max", 0, 100, "100", "the highest that `auto` sets"),
    [KEY_LIGHT_SOURCE] = OPTIONAL_PARAM(PARAM_TEXT, "light_source", 1, 0, NULL,
                                        "the display whose light sensor `auto` follows. Naming one "
                                        "makes `auto` the default brightness",
                                        .implied = "this display"),
    [KEY_NIGHT] = OPTIONAL_TEXT(
        "night", "two local times and the highest brightness between them: `22:30-06:30 5`"),
    [KEY_CONTRAST] = OPTIONAL_INTEGER("contrast", 0, 100, NULL, "until a command sets another",
                                      .implied = "the device's own"),
    {0},
};

static bool read_baud(const struct value *baud, struct display_config *display,
                      struct problem *problem) {
    const struct wiring *wiring = &display->protocol->wiring;
    unsigned highest = wiring_highest_clock(wiring, display->setup.transport);
    if (!baud->given)
        return true;
    display->setup.baud = baud->integer;
    if (display->setup.transport == TRANSPORT_I2C)
        return problem_invalid(
            problem, "baud: the clock of an I2C bus is set by the board; remove this key");
    if (display->setup.transport != TRANSPORT_SERIAL)
        return display->setup.baud <= highest ||
               problem_invalid(problem, "baud: the %sclock is at most %u",
                               display->setup.transport == TRANSPORT_SPI ? "SPI " : "", highest);

    problem_invalid(problem, "baud: %s does not run at %ld; choose from", display->protocol->name,
                    baud->integer);
    for (const unsigned *rate = wiring->bauds; *rate; rate++) {
        if (*rate == display->setup.baud)
            return true;
        problem_append(problem, "%s %u", rate == wiring->bauds ? "" : ",", *rate);
    }
    return false;
}

static bool read_address(const struct value *address, struct display_config *display,
                         struct problem *problem) {
    const struct wiring *wiring = &display->protocol->wiring;
    if (!address->given)
        return true;
    if (wiring->address_max == 0 || display->setup.transport == TRANSPORT_SPI)
        return problem_invalid(problem, "address: %s has none on this port; remove this key",
                               display->protocol->name);
    if (address->integer < wiring->address_min || address->integer > wiring->address_max)
        return problem_invalid(problem, "address: must be from %d (0x%02X) to %d (0x%02X), not %ld",
                               wiring->address_min, wiring->address_min, wiring->address_max,
                               wiring->address_max, address->integer);
    display->setup.address = (int)address->integer;
    return true;
}

static bool read_wire(struct form *form, struct display_config *display, struct problem *problem) {
    const struct value *values = form->values;
    const struct param *quirks = display->protocol->emulator->quirks;
    display->port = form_take_text(form, KEY_PORT);
    display->echo = values[KEY_ECHO].integer;
    display->latency = value_duration(&values[KEY_LATENCY]);
    display->latency_given = values[KEY_LATENCY].given;
    display->quirks = values_new(quirks);
    if (!port_name_parse(display, problem) || !read_baud(&values[KEY_BAUD], display, problem) ||
        !read_address(&values[KEY_ADDRESS], display, problem))
        return false;
    if (display->echo && display->setup.transport != TRANSPORT_SERIAL)
        return problem_invalid(problem, "echo: only a serial line has one; remove this key");
    if (display->latency_given && display->setup.transport != TRANSPORT_SERIAL)
        return problem_invalid(problem, "latency: only a serial line has one; remove this key");
    char *list = values[KEY_EMULATOR].text;
    return (cable_quirks_take(list, &display->cable_quirks, problem) &&
            values_set_list(quirks, display->quirks, "quirk", list, problem)) ||
           problem_prefix(problem, "emulator: ");
}

/* NAME or NAME:SECONDS */
static bool read_sensor(char *word, const struct capabilities *capabilities,
                        struct display_config *display, struct problem *problem) {
    const char *name = strsep(&word, ":");
    const struct param seconds = {.name = name, .type = PARAM_NUMBER, .min = 0.01, .max = 86400};
    struct value interval = {0};
    int sensor = capabilities_find_sensor(capabilities, name);
    if (sensor < 0)
        return capabilities_refuse_sensor(capabilities, name, problem);
    if (word && !param_parse(&seconds, word, &interval, problem))
        return false;
    display->sensor_intervals[sensor] =
        word ? value_duration(&interval) : capabilities->sensors[sensor].interval;
    return true;
}

static bool read_sensors(char *list, const struct capabilities *capabilities,
                         struct display_config *display, struct problem *problem) {
    for (char *word; (word = strtok_r(list, " \t,", &list));) {
        if (strcasecmp(word, "all") == 0) {
            for (unsigned i = 0; i < capabilities->sensor_count; i++)
                if (!capabilities->sensors[i].optional && !display->sensor_intervals[i])
                    display->sensor_intervals[i] = capabilities->sensors[i].interval;
        } else if (strcasecmp(word, "none") != 0 &&
                   !read_sensor(word, capabilities, display, problem)) {
            return problem_prefix(problem, "sensors: ");
        }
    }
    int light = capabilities_light_sensor(capabilities);
    display->polls_light = light >= 0 && display->sensor_intervals[light];
    return true;
}

/* Moves past "22:30". */
static bool read_time_of_day(char **text, unsigned *minutes) {
    char *colon;
    long hour = strtol(*text, &colon, 10);
    if (colon == *text || *colon != ':' || strspn(colon + 1, "0123456789") != 2)
        return false;
    long minute = strtol(colon + 1, text, 10);
    if (hour < 0 || hour > 24 || minute > 59 || hour * 60 + minute > MINUTES_PER_DAY)
        return false;
    *minutes = (hour * 60 + minute) % MINUTES_PER_DAY;
    *text += strspn(*text, " \t");
    return true;
}

static bool read_night(char *text, struct night *night, struct problem *problem) {
    static const struct param level = {.name = "night", .type = PARAM_INTEGER, .max = 100};
    struct value brightness = {0};
    char *at = text;
    if (!read_time_of_day(&at, &night->start) || *at++ != '-' ||
        !read_time_of_day(&at, &night->end) || !param_parse(&level, at, &brightness, problem))
        return problem_invalid(problem,
                               "night: write two times and the highest brightness "
                               "(0 to 100), as in 22:30-06:30 5, not \"%.40s\"",
                               text);
    night->enabled = true;
    night->brightness = brightness.integer;
    return night->start != night->end ||
           problem_invalid(problem, "night: starts when it ends; to dim all day, set brightness");
}

bool brightness_parse(const char *text, int *brightness, struct problem *problem) {
    double percent;
    if (strcasecmp(text, "auto") == 0) {
        *brightness = BRIGHTNESS_AUTO;
        return true;
    }
    if (!parse_number(text, &percent) || percent < 0 || percent > 100)
        return problem_invalid(problem, "brightness: must be from 0 to 100, or auto, not \"%.40s\"",
                               text);
    *brightness = percent > 0 ? MAX((int)lround(percent), 1) : 0;
    return true;
}

static bool read_brightness(struct form *form, struct display_config *display,
                            struct problem *problem) {
    const struct value *values = form->values;
    display->light_source = form_take_text(form, KEY_LIGHT_SOURCE);
    display->brightness = display->light_source ? BRIGHTNESS_AUTO : BRIGHTNESS_UNSET;
    display->brightness_max = values[KEY_BRIGHTNESS_MAX].integer;
    display->brightness_min = values[KEY_BRIGHTNESS_MIN].integer;
    if (display->brightness_min > display->brightness_max)
        return problem_invalid(problem, "brightness_max: is below brightness_min, which is %u",
                               display->brightness_min);
    if (values[KEY_BRIGHTNESS].given &&
        !brightness_parse(values[KEY_BRIGHTNESS].text, &display->brightness, problem))
        return false;
    if (display->brightness == BRIGHTNESS_AUTO && !display->light_source && !display->polls_light)
        return problem_invalid(problem, "brightness: auto needs a light sensor; add light to "
                                        "sensors, or name a display that has one as light_source");
    return !values[KEY_NIGHT].given || read_night(values[KEY_NIGHT].text, &display->night, problem);
}

static void warn_of_level(const struct section *section, int key, int percent,
                          struct config_warnings *warnings) {
    if (percent <= 0 || percent >= 100)
        return;
    AUTO_FREE char *place = section_place(section, display_keys[key].name);
    config_warn(warnings, place,
                "%s: this display cannot dim, so it is fully lit at %d; only 0 makes it dark",
                display_keys[key].name, percent);
}

/* A clock below the device's range does not help it, however long the wires are. */
static void raise_slow_clock(const struct section *section, struct display_config *display,
                             struct config_warnings *warnings) {
    unsigned lowest = display->protocol->wiring.bus_clock_min;
    if (display->setup.transport == TRANSPORT_SERIAL || display->setup.baud >= lowest)
        return;
    AUTO_FREE char *place = section_place(section, display_keys[KEY_BAUD].name);
    config_warn(warnings, place, "baud: %s needs a clock of at least %u Hz, so it gets that",
                display->protocol->name, lowest);
    display->setup.baud = lowest;
}

static void warn_of_dimming(const struct section *section, const struct display_config *display,
                            struct config_warnings *warnings) {
    warn_of_level(section, KEY_BRIGHTNESS, display->brightness, warnings);
    if (display->brightness == BRIGHTNESS_AUTO)
        warn_of_level(section, KEY_BRIGHTNESS_MIN, (int)display->brightness_min, warnings);
    warn_of_level(section, KEY_NIGHT, (int)display->night.brightness, warnings);
}

static bool read_behaviour(const struct section *section, struct form *form,
                           struct display_config *display, struct config_warnings *warnings,
                           struct problem *problem) {
    const struct value *values = form->values;
    CLEANUP(device_clear) struct device device = {0};
    if (!device_init(&device, display->protocol, &display->setup, problem) ||
        !fonts_read(section, &device.capabilities.pixels, display, warnings, problem))
        return false;
    display->dead_band = values[KEY_DEAD_BAND].number;
    display->hold_time = value_duration(&values[KEY_HOLD_TIME]);
    display->sleep_after = value_duration(&values[KEY_SLEEP_AFTER]);
    display->scroll_step = value_duration(&values[KEY_SCROLL_STEP]);
    display->line_break = form_take_text(form, KEY_LINE_BREAK);
    display->native = values[KEY_NATIVE].integer;
    display->contrast = values[KEY_CONTRAST].given ? (int)values[KEY_CONTRAST].integer : -1;
    if (values[KEY_CONTRAST].given && !device.capabilities.contrast)
        return problem_invalid(problem,
                               "contrast: this display has no such setting; remove this key");
    if (!read_sensors(values[KEY_SENSORS].text, &device.capabilities, display, problem) ||
        !on_press_parse(values[KEY_ON_PRESS].text, &device.capabilities, display, problem) ||
        !read_brightness(form, display, problem))
        return false;
    if (!device.capabilities.dimmable)
        warn_of_dimming(section, display, warnings);
    return true;
}

static bool read_identity(const struct section *section, struct display_config *display,
                          struct problem *problem) {
    const struct entry *protocol = section_find(section, "protocol");
    display->name = must_copy_text(section->name);
    if (!name_check("the name in [display NAME]", display->name, problem))
        return false;
    if (strcasecmp(display->name, "daemon") == 0)
        return problem_invalid(problem, "the name \"daemon\" is reserved; choose another");
    display->protocol = protocol_find(protocol ? protocol->value : "", problem);
    if (display->protocol)
        return true;
    return problem_prefix(problem, protocol ? "protocol: " : "the key protocol is missing: ");
}

bool display_section_read(const struct section *section, struct display_config *display,
                          struct config_warnings *warnings, struct problem *problem) {
    if (!read_identity(section, display, problem))
        return section_locate(section, problem);
    AUTO_FORM form = form_new(display_keys);
    AUTO_FORM options = form_new(display->protocol->options);
    if (!section_fill(section, &form, &options, problem))
        return false;
    if (!read_wire(&form, display, problem))
        return section_locate(section, problem);
    if (!form.values[KEY_ADDRESS].given && display->protocol->wiring.address_for)
        display->setup.address = display->protocol->wiring.address_for(options.values);
    raise_slow_clock(section, display, warnings);
    display->fingerprint = form.fingerprint + options.fingerprint;
    display->setup.options = options.values;
    options.values = NULL;
    return read_behaviour(section, &form, display, warnings, problem) ||
           section_locate(section, problem);
}
