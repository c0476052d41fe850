/* What the files of the Crystalfontz adapter share. */
#pragma once

#include "protocols/common/lcd.h"
#include "protocols/crystalfontz/options.h"
#include "protocols/crystalfontz/packets.h"

/* The longest that a probe or a fan may take to report. */
#define CRYSTALFONTZ_REPORT_TIME (2500 * MSEC)

enum { CRYSTALFONTZ_LEDS = 8 };

/* The last that a probe or a fan has sent. */
struct crystalfontz_report {
    double value;
    usec_t fresh_until;
    const char *fault; /* why there is no value, or NULL */
};

/* Which probes, or which fans, the module was told to report. */
struct crystalfontz_reporting {
    uint32_t mask;
    usec_t due; /* by when each must have begun to */
};

/* What has been set. A level of LCD_UNKNOWN has not. */
struct crystalfontz_settings {
    int brightness, contrast;
    struct switches leds;
    bool cursor_hidden;
    unsigned overlays_stopped; /* how many of the things that the module draws by itself */
};

struct crystalfontz {
    struct crystalfontz_module module;
    struct lcd lcd;
    struct crystalfontz_settings set, planned;
    bool whole_lines; /* early firmware cannot write a part of a line */

    /* The dots of the last user-defined character. A restart shows in their loss. */
    uint8_t canary[CHARSET_ROWS];
    bool canary_is_spare; /* it is no glyph, so it can be changed at will */

    struct crystalfontz_reporting probes, fans;
    uint8_t fans_polled, fans_by_native; /* those that are to go on reporting */
    bool fans_refused;
    struct crystalfontz_report reports[CRYSTALFONTZ_MAX_PROBES + CRYSTALFONTZ_FANS]; /* by sensor */
    enum crystalfontz_byte_order byte_order;
    bool seemed_high_first;
};

/* answers.c */

/* Fills in an exchange of one packet and its answer, which has up to `answer_length` of data. */
bool crystalfontz_ask(struct exchange *exchange, uint8_t command, const uint8_t *data,
                      size_t length, size_t answer_length, judge_fn *judge);

/* Looks for the answer to such an exchange, and handles the reports that come before it. */
enum verdict crystalfontz_hear(struct crystalfontz *adapter, struct dialog *dialog,
                               struct packet *answer);
enum verdict crystalfontz_answer_judge(void *state, struct dialog *dialog);
/* For a command that some firmware lacks: accepts a refusal too. */
enum verdict crystalfontz_lenient_judge(void *state, struct dialog *dialog);
enum verdict crystalfontz_overhear(void *state, struct dialog *dialog);

/* reports.c */

void crystalfontz_keys_add(const struct crystalfontz_module *module,
                           struct capabilities *capabilities);
void crystalfontz_report_take(struct crystalfontz *adapter, struct dialog *dialog,
                              const struct packet *packet);

/* sensors.c */

/* The probes, then the fans. */
void crystalfontz_sensors_add(const struct crystalfontz_module *module,
                              struct capabilities *capabilities);
/* Looks for each probe, then lets those report again that did. `step` counts from 0. */
bool crystalfontz_probes_find_plan(struct crystalfontz *adapter, unsigned step,
                                   struct exchange *exchange);
/* Leaves just those fans reporting that are polled, or that a native command named. */
bool crystalfontz_fans_settle_plan(const struct crystalfontz *adapter, struct exchange *exchange);
bool crystalfontz_read_plan(struct crystalfontz *adapter, struct dialog *dialog);

/* canary.c */

/* Fills the canary with dots that differ from any that the module starts with. */
bool crystalfontz_canary_plan(struct dialog *dialog);
/* Reads it back. The device is lost if the dots have changed. */
bool crystalfontz_canary_check_plan(struct exchange *exchange);
/* Reads it back and keeps what is there, after the module has defined characters itself. */
bool crystalfontz_canary_adopt_plan(struct exchange *exchange);

/* draw.c */

void crystalfontz_leds_add(struct capabilities *capabilities);
void crystalfontz_settings_forget(struct crystalfontz *adapter);
bool crystalfontz_draw_plan(struct crystalfontz *adapter, struct dialog *dialog);

/* natives.c */

extern const struct native crystalfontz_natives[];
bool crystalfontz_native_check(const void *state, const struct native *native,
                               const struct value *arguments, struct problem *problem);
bool crystalfontz_native_plan(struct crystalfontz *adapter, struct dialog *dialog);
