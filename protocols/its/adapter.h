/*
 * What the files of the ITS adapter share.
 *
 * On RS-485 a planned exchange may be put off for a slave select and planned again, so planning
 * changes no state: only judges do.
 */
#pragma once

#include "protocols/its/line_map.h"
#include "protocols/its/options.h"
#include "protocols/its/packets.h"

/* In a shadow, besides values. */
enum {
    ITS_UNKNOWN = -1,   /* must be written */
    ITS_UNWATCHED = -2, /* belongs to no line, and we have left nothing lit there */
};

enum its_sensor { ITS_SENSOR_LIGHT, ITS_SENSOR_LIGHT_RAW, ITS_SENSOR_INPUT, ITS_SENSOR_SUPPLY };

/* The device's numbers for the kinds of character buffer. */
enum its_mode { ITS_MODE_14SEG = 1, ITS_MODE_16SEG, ITS_MODE_17SEG };

struct its_buffer {
    struct its_span span; /* empty if there is none */
    enum its_mode mode;
};

enum its_bank_phase {
    BANK_PROBE,
    BANK_QUERY,
    BANK_DEFINE,
    BANK_POINTER_ZERO, /* which character pointers does it take? */
    BANK_POINTER_ONE,
    BANK_POINTER_BEYOND,
    BANK_READY,
};

struct its_bank {
    int16_t bytes[ITS_BANK_SIZE]; /* the shadow of its memory */
    struct its_buffer buffer;
    bool buffer_known;
    unsigned granted_length; /* what the device made of our last definition */
    unsigned definitions;    /* in a row that did not last */
    unsigned pointer_base;   /* the character pointer of the first indicator */
    bool pointer_in_bytes;   /* so that of any other is not known */
    enum its_bank_phase phase;
    unsigned phase_step;
};

enum its_segment_order_source {
    SEGMENT_ORDER_UNKNOWN,
    SEGMENT_ORDER_GIVEN,
    SEGMENT_ORDER_LEARNT,
    SEGMENT_ORDER_UNREADABLE
};

struct its_segment_order {
    enum its_segment_order_source source;
    uint8_t masks[8]; /* what each bit of a 7-segment pattern is in memory */
    uint8_t blank;    /* a byte with nothing lit */
};

/* What a restart would have changed, and has not been looked at since one may have happened. */
enum its_doubt {
    DOUBT_ZEROS = 1 << 0, /* the memory may be all 00 */
    DOUBT_ONES = 1 << 1,  /* or all FF */
    DOUBT_PWM = 1 << 2,
};

enum its_boot_phase {
    BOOT_OVER,
    BOOT_UNSURE, /* it may be restarting: a banner would show that it was quick */
    BOOT_CALL,   /* send something harmless, which is answered once it is up */
    BOOT_BANNER, /* it is restarting, and will say when it is up */
};

struct its_boot {
    enum its_boot_phase phase;
    usec_t deadline;
    uint8_t banner[32];
    size_t banner_length;
};

struct its {
    const struct setup *setup;
    struct its_line_map line_map;
    enum its_number_format number_format;
    usec_t silence; /* ends a string, with the margin */
    bool power_led;

    struct its_bank banks[ITS_BANKS];
    struct its_segment_order segment_order;
    bool learning;
    unsigned failed_lessons;
    unsigned failed_hellos;
    bool format_disproved;
    uint8_t disproof[2]; /* the reading that did it */
    enum its_command disproof_command;
    struct its_boot boot;

    int status, pwm;
    int wanted_pwm;                            /* as last drawn; a native command may differ */
    int16_t strings[MAX_LINES][ITS_BANK_SIZE]; /* the shadow of the lines that strings draw */
    bool selected;
    unsigned doubts;

    bool second_try;             /* of the running job's measurement or upload */
    unsigned stage;              /* of the running job */
    uint8_t data[ITS_FONT_SIZE]; /* the last answer that was data */
    size_t data_length;
};

/* exchange.c: single commands, and their effect on the shadows. */

bool its_on_bus(const struct its *adapter);
/* Sends ESC and `command`; anything that the exchange already holds is dropped. Returns true. */
bool its_send(const struct its *adapter, struct dialog *dialog, const uint8_t *command,
              size_t length, judge_fn *judge);
bool its_string_send(const struct its *adapter, struct dialog *dialog, const uint8_t *string,
                     size_t length, judge_fn *judge);
/* Each sends the status byte, unless it already selects the bank; and counts up. */
bool its_bank_plan(const struct its *adapter, struct dialog *dialog, unsigned bank);
bool its_string_bank_plan(const struct its *adapter, struct dialog *dialog, unsigned bank);
/* The bank that reads go to. */
unsigned its_current_bank(const struct its *adapter);

/* Judges any command's answer and updates the shadows. A rejection is VERDICT_REFUSED. */
judge_fn its_hear;
/* The same for a command that cannot rightly be rejected; and that, moving on to the next stage. */
judge_fn its_judge, its_stage_judge;

/* Adds to the boot's banner, and ends the boot if it is whole. False if the bytes are none. */
bool its_banner_take(struct its_boot *boot, const uint8_t *bytes, size_t length);

/* Forgets what the lines show; and everything else that a restart loses. */
void its_glass_forget(struct its *adapter);
void its_volatile_forget(struct its *adapter);
/* Something that we cannot follow has drawn anywhere in the bank. */
void its_bank_forget(struct its *adapter, unsigned bank);

/* boot.c: waiting for a controller that a command has restarted, or may have. */

bool its_boot_plan(const struct its *adapter, struct dialog *dialog);

/* canary.c: finding a restart that nobody announced. */

void its_doubt(struct its *adapter);
bool its_doubts_plan(const struct its *adapter, struct dialog *dialog);
/* Reads what strings have drawn, if no other byte could settle a doubt. */
bool its_canary_plan(const struct its *adapter, struct dialog *dialog);

/* buffers.c: the character buffers. */

bool its_buffers_plan(const struct its *adapter, struct dialog *dialog);
struct its_buffer its_buffer_decode(const uint8_t *answer);
enum line_kind its_mode_kind(enum its_mode mode);
/* Whether the configured lines work with this buffer in the bank. */
bool its_buffer_check(const struct its *adapter, unsigned bank, struct its_buffer buffer,
                      struct problem *problem);

/* segment_order.c: which bit lights which segment. */

bool its_segment_order_parse(struct its_segment_order *order, const char *text,
                             struct problem *problem);
uint8_t its_segment_order_encode(const struct its_segment_order *order, uint8_t pattern);
/* Whether the line's bytes are unknown to us: the controller's font, or an unreadable order. */
bool its_draws_by_string(const struct its *adapter, const struct its_line *line);
bool its_learning_plan(const struct its *adapter, struct dialog *dialog);
/* Whether learning can be done, and where nobody sees it. */
bool its_can_learn_unseen(const struct its *adapter);
/* The digit string's code that shows a 7-segment pattern, or -1. */
int its_digit_code(uint32_t pattern);

/* draw.c and writes.c */

bool its_draw_plan(const struct its *adapter, struct dialog *dialog);

/* What a bank should hold; ITS_UNWATCHED where bytes must not be written. */
struct its_image {
    int16_t bytes[ITS_BANK_SIZE];
};

/* The first write of the quickest way from the bank's shadow to the image, if they differ. */
bool its_writes_plan(const struct its *adapter, struct dialog *dialog, unsigned bank,
                     const struct its_image *image);

/* sensors.c */

void its_sensors_add(const struct its *adapter, struct capabilities *capabilities, bool voltages);
/* For JOB_READ, and for the native commands that measure. */
bool its_read_plan(const struct its *adapter, struct dialog *dialog);
bool its_identity_plan(const struct its *adapter, struct dialog *dialog);

/* natives.c and native_table.c */

/* A native's code is its command, with these. */
enum its_native_bit {
    ITS_NATIVE_COMMAND = 0xFF,
    ITS_NATIVE_BANKED = 1 << 8, /* its first argument is the bank */
    ITS_NATIVE_QUERY = 1 << 9,  /* the command without its parameters */
    ITS_NATIVE_STRING = 1 << 10,
};

extern const struct native its_dca_natives[], its_mca_natives[];

bool its_native_plan(const struct its *adapter, struct dialog *dialog);
bool its_native_check(const void *state, const struct native *native, const struct value *arguments,
                      struct problem *problem);
