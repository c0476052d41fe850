/* The readers of a command's keys, which command_json.c holds in one table. */
#pragma once

#include "daemon/api/json_values.h"
#include "daemon/display/display.h"

/* A command, or the object of its `notify`, while it is being read. */
struct draft {
    const struct display *display;
    const struct capabilities *capabilities;
    struct command *command;
    struct screen_change *screen; /* where content keys go */
    struct beep *beep;
    struct problem *problem;
};

struct command_key;

typedef bool key_reader_fn(struct draft *draft, const struct command_key *key, const cJSON *json);

struct command_key {
    const char *name;
    key_reader_fn *read;
    unsigned index; /* which line, option, setting or group */
    unsigned flags;
    bool (*is_supported)(const struct display *display, unsigned index); /* NULL: always */
};

/* content_keys.c */
key_reader_fn command_read_text;
key_reader_fn command_read_line;
key_reader_fn command_read_size;
key_reader_fn command_read_screen_option;
key_reader_fn command_read_screen_name;
key_reader_fn command_read_remove;
key_reader_fn command_read_show;
key_reader_fn command_read_dismiss;
key_reader_fn command_read_notification_name;
key_reader_fn command_read_notification_duration;
key_reader_fn command_read_notification_priority;

/* device_keys.c */
key_reader_fn command_read_brightness;
key_reader_fn command_read_on_off;
key_reader_fn command_read_contrast;
key_reader_fn command_read_color;
key_reader_fn command_read_switches;
key_reader_fn command_read_beep;
key_reader_fn command_read_sensor;
key_reader_fn command_read_test;
key_reader_fn command_read_native;
