/* What the files of the Super LCD adapter share. */
#pragma once

#include "protocols/superlcd/options.h"
#include "protocols/superlcd/packets.h"

enum {
    SUPERLCD_LINES = 2,
    SUPERLCD_MAX_CELLS = SUPERLCD_LINES * SUPERLCD_MAX_COLUMNS,
    SUPERLCD_CHANNELS = 8,
    SUPERLCD_UNKNOWN = -1,
};

/* Indexes into `capabilities.sensors`. */
enum {
    SUPERLCD_SENSOR_TEMPERATURE,
    SUPERLCD_SENSOR_ANALOG,
    SUPERLCD_SENSOR_PEAK = SUPERLCD_SENSOR_ANALOG + SUPERLCD_CHANNELS,
    SUPERLCD_SENSOR_PIN = SUPERLCD_SENSOR_PEAK + SUPERLCD_CHANNELS,
};

enum superlcd_part { SUPERLCD_NO_PART = -1, SUPERLCD_THERMOMETER, SUPERLCD_LAMP, SUPERLCD_PARTS };

/* All zero while the part counts as fitted. */
struct superlcd_retry {
    usec_t due, interval;
};

/* What the module has confirmed. */
struct superlcd_shadow {
    bool mode_known;
    struct superlcd_packet mode;
    uint8_t text[SUPERLCD_MAX_CELLS];          /* row by row; 0 where it is not known */
    int backlight, inputs, levels, peak_meter; /* each a data byte, or SUPERLCD_UNKNOWN */
    bool overridden; /* by a native command, whose effect stays until the next repaint */
};

struct superlcd {
    struct superlcd_module module;

    struct superlcd_shadow shadow;
    int cleared_mode;    /* the mode in which the screen was last cleared, or SUPERLCD_UNKNOWN */
    int peak_meter;      /* the last `set_peak`, to be restored; or SUPERLCD_UNKNOWN */
    uint8_t last_levels; /* of the pins, even if the module may have lost them since */
    struct superlcd_retry retries[SUPERLCD_PARTS];
    bool acks_reads; /* an ACK came before the hello's answer */

    bool pins_seen;
    uint8_t pins_pressed;
    uint8_t pins_stuck; /* pressed ever since they were first seen, which is no event */

    struct superlcd_packet command;   /* the one in flight */
    uint8_t text[SUPERLCD_MAX_CELLS]; /* what the screen holds once that is answered */
    bool writes_text;
    unsigned misses; /* how often the command went unanswered, or was refused */
    bool probing;    /* after a miss: the module is asked whether it is there at all */
};

extern const struct protocol superlcd_protocol;
extern const struct native superlcd_natives[];
extern const struct param superlcd_graph_params[];

/* shadow.c */
void superlcd_shadow_forget(struct superlcd_shadow *shadow);
/* Notes the effect of a command that was answered. */
void superlcd_shadow_update(struct superlcd *adapter, const struct job *job);

/* parts.c */
enum superlcd_part superlcd_part_of(const struct superlcd_packet *command);
bool superlcd_part_is_missing(const struct superlcd *adapter, enum superlcd_part part);
/* It is fitted, or its retry is due. */
bool superlcd_part_is_worth_asking(const struct superlcd *adapter, const struct dialog *dialog,
                                   enum superlcd_part part);
void superlcd_part_find(struct superlcd *adapter, struct dialog *dialog, enum superlcd_part part);
/* Refuses a job that was for this part alone. */
enum verdict superlcd_part_miss(struct superlcd *adapter, struct dialog *dialog,
                                enum superlcd_part part);

/* commands.c. Each plans an exchange and returns true. */
bool superlcd_command_send(struct superlcd *adapter, struct dialog *dialog,
                           struct superlcd_packet command);
/* While there are `misses`. */
bool superlcd_command_pursue(struct superlcd *adapter, struct dialog *dialog);

/* readings.c */
void superlcd_sensors_add(struct capabilities *capabilities);
struct superlcd_packet superlcd_sensor_command(unsigned sensor);
/* Reports what an answer holds, also as a native command's data. */
enum verdict superlcd_answer_report(struct superlcd *adapter, struct dialog *dialog,
                                    const struct superlcd_packet *answer);

/* draw.c */
bool superlcd_backlight_plan(struct superlcd *adapter, struct dialog *dialog);
bool superlcd_draw_plan(struct superlcd *adapter, struct dialog *dialog);

/* natives.c */
struct superlcd_packet superlcd_native_command(const struct job *job);
bool superlcd_native_check(const void *state, const struct native *native,
                           const struct value *arguments, struct problem *problem);
