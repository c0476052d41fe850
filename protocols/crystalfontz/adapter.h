/* What the files of the Crystalfontz adapter share. */
#pragma once

#include "protocols/common/lcd.h"
#include "protocols/crystalfontz/options.h"
#include "protocols/crystalfontz/packets.h"

enum { CRYSTALFONTZ_LEDS = 8 };

struct crystalfontz_probe {
    double celsius;
    usec_t fresh_until;
    bool faulty;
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

    uint32_t reporting; /* the probes that report once a second */
    usec_t reports_due; /* by when each must have begun to */
    struct crystalfontz_probe probes[CRYSTALFONTZ_MAX_PROBES];
};

/* answers.c */

/* Fills in an exchange of one packet and its answer, which has up to `answer_length` of data. */
bool crystalfontz_ask(struct exchange *exchange, uint8_t command, const uint8_t *data,
                      size_t length, size_t answer_length, judge_fn *judge);

/* Looks for the answer to such an exchange, and handles the reports that come before it. */
enum verdict crystalfontz_hear(struct crystalfontz *adapter, struct dialog *dialog,
                               struct packet *answer);
enum verdict crystalfontz_answer_judge(void *state, struct dialog *dialog);

void crystalfontz_keys_add(const struct crystalfontz_module *module,
                           struct capabilities *capabilities);
enum verdict crystalfontz_overhear(void *state, struct dialog *dialog);
bool crystalfontz_reporting_plan(struct exchange *exchange, uint32_t probes);
bool crystalfontz_read_plan(struct crystalfontz *adapter, struct dialog *dialog);

/* canary.c */

/* Fills the canary with dots that differ from any that the module starts with. */
bool crystalfontz_canary_plan(struct dialog *dialog);
/* Reads it back. The device is lost if the dots have changed. */
bool crystalfontz_canary_check_plan(struct exchange *exchange);

/* draw.c */

void crystalfontz_leds_add(struct capabilities *capabilities);
void crystalfontz_settings_forget(struct crystalfontz *adapter);
bool crystalfontz_draw_plan(struct crystalfontz *adapter, struct dialog *dialog);

/* natives.c */

extern const struct native crystalfontz_natives[];
bool crystalfontz_native_check(const void *state, const struct native *native,
                               const struct value *arguments, struct problem *problem);
bool crystalfontz_native_plan(struct crystalfontz *adapter, struct dialog *dialog);
