/*
 * How a port and an adapter get a job done together.
 *
 * The port calls the adapter's `plan`, which describes one exchange. The port sends it and shows
 * what comes back to the exchange's `judge`. After VERDICT_OK it calls `plan` again, until that
 * has nothing left to send. A job has the wire to itself from start to end.
 */
#pragma once

#include "protocols/core/fields.h"
#include "protocols/core/frame.h"

enum { MAX_EXCHANGE = 1100, MAX_HEARD = 1100, MAX_KEY_REPORTS = 64, MAX_MESSAGES = 16 };
enum { MAX_LEGS = 32 };

enum job_kind {
    /*
     * First after `forget`: find the start of a command, and make sure that this kind of device
     * answers. Probing sends it to unknown devices, so it must be short and harmless.
     */
    JOB_HELLO,
    JOB_SETUP,  /* after JOB_HELLO: modes, tables, calibration. A JOB_DRAW always follows. */
    JOB_DRAW,   /* close the difference to `frame` and `settings` by the cheapest bytes */
    JOB_CHECK,  /* is the device there, has it kept its state, was a key pressed? */
    JOB_READ,   /* report `sensor`, and any other that the same answer gives */
    JOB_BEEP,   /* start the buzzer; a later JOB_DRAW without `settings.buzzing` stops it */
    JOB_NATIVE, /* run `native`, and put its answer in `dialog.data` */
    /*
     * Only when probing, after JOB_HELLO, and as harmless: refuse a device that merely answers
     * alike, put the options that this one tells in `dialog.data`, and warn of any doubt.
     */
    JOB_IDENTIFY,
};

struct beep {
    unsigned frequency; /* hertz */
    usec_t duration;
};

enum setting_kind {
    KIND_LIGHT = 1 << 0, /* brightness and backlight */
    KIND_CONTRAST = 1 << 1,
    KIND_COLOR = 1 << 2,
    KIND_SWITCHES = 1 << 3, /* shifted left by the group */
    ALL_KINDS = (KIND_SWITCHES << SWITCH_GROUPS) - 1,
};

/* Does not change while the job runs. */
struct job {
    enum job_kind kind;

    const struct frame *frame; /* NULL after a native command drew: leave the glass alone */
    const struct settings *settings;
    bool repaint; /* trust nothing of what is on the glass or set: send all, without clearing */
    /*
     * Kinds of setting that the device may be refusing: send no command for these, if the text can
     * do without. `settings` has what it last took of them, and no contrast.
     */
    unsigned withheld;

    unsigned sensor; /* index in the capabilities */
    bool asked;      /* by a user, who waits for the value; a poll may end without one */
    struct beep beep;
    const struct native *native;
    const struct value *arguments;
};

enum verdict {
    VERDICT_WAIT,    /* the answer is not complete; once the input has expired, a time-out */
    VERDICT_OK,      /* this exchange is over */
    VERDICT_REFUSED, /* the job failed, but both ends are still in step: see `dialog_refuse` */
    VERDICT_LOST,    /* garbled, or the device restarted: see `dialog_lose` */
};

struct dialog;

/*
 * Called whenever input has come, and a last time with `dialog->expired`. Only here, on success,
 * does an adapter note what the device now shows.
 */
typedef enum verdict judge_fn(void *state, struct dialog *dialog);

/* Where one of an exchange's writes ends in its bytes, and its own `low_outputs`. */
struct leg {
    uint16_t end;
    uint8_t low_outputs;
};

/*
 * On a serial line: `bytes` go out in one write. The port allows their wire time, then `wait`, and
 * if an answer is expected also its wire time and the link's latency. If none is expected, input
 * goes to the protocol's `overhear` and the judge is called once, when `wait` is over.
 *
 * On I2C: a write of `bytes`, then a read of `expect` bytes; each is a transfer of its own, and
 * either may be empty. On SPI: `bytes`, then `expect` more clocked in, under one chip select. On
 * GPIO: the same, between one start and one stop. The judge is called once, with the input expired.
 */
struct exchange {
    uint8_t bytes[MAX_EXCHANGE];
    size_t length; /* may be 0, to listen only */
    size_t expect; /* the length of the longest answer */
    usec_t wait;   /* how long the device may think */
    usec_t pause;  /* silence that it needs afterwards, whatever the verdict; a judge may set it */
    usec_t patience;  /* I2C and SPI: how long to try again while the device refuses, being busy */
    bool ready_check; /* SPI: a first byte answered with a high data line is such a refusal */
    usec_t select_wait; /* SPI: between the chip select and the first clock */
    /*
     * SPI, for a plain write, or 0: the chip select rises after each so many bytes. All of these
     * messages, MAX_MESSAGES at most, go in one system call.
     */
    size_t message_length;
    /*
     * I2C: where the adapter takes only short writes, this one may go in pieces, each of which
     * starts with its first `header` bytes. It has no patience, for a piece must not be repeated.
     */
    bool divisible;
    size_t header;
    /* I2C and SPI: bit N takes `gpios.outputs[N]` low first. It stays so until the next exchange.
     */
    uint8_t low_outputs;
    bool outputs_only; /* no transfer follows */
    /*
     * I2C and SPI: plain writes that go out as if each were an exchange, but wake the loop only
     * after the last, or one that fails. They have no patience. See `exchange_end_leg`.
     */
    struct leg legs[MAX_LEGS];
    size_t leg_count;
    judge_fn *judge; /* NULL, where nothing is expected, accepts */
};

enum { MAX_POLL_ANSWER = 16 };

/*
 * I2C and SPI: an exchange that the link repeats by itself between jobs, so that the loop can
 * sleep. An answer that differs from `usual` in the bits of `mask` goes to `overhear`.
 */
struct standing_poll {
    struct exchange exchange; /* without a judge */
    uint8_t usual[MAX_POLL_ANSWER], mask[MAX_POLL_ANSWER];
    usec_t interval; /* it also runs whenever the event pin rises */
};

/* What a link has found out about its I2C bus. Each is 0 while it is not known. */
struct bus_facts {
    unsigned clock;     /* hertz */
    size_t write_limit; /* after a longer write was refused: a length that may be taken */
};

struct key_report {
    uint8_t key;
    bool down;
};

/* What the adapter has learnt, besides the verdict. The port empties it after every call. */
struct report {
    uint32_t sensors; /* bit N: `readings[N]` is new */
    double readings[MAX_SENSORS];
    struct key_report keys[MAX_KEY_REPORTS];
    size_t key_count;
    bool checked;              /* this exchange did the work of a JOB_CHECK, which can wait again */
    bool capabilities_changed; /* the adapter changed `capabilities`, or which glyphs it has */
    bool readings_withdrawn;   /* all that were reported so far may be wrong: `warning` says why */
    char warning[256];         /* for the log */
};

struct dialog {
    struct job job;
    unsigned step;    /* how many exchanges of this job were accepted */
    bool interrupted; /* until the first is: another device on the bus was talked to meanwhile */
    struct moment now;
    struct bus_facts bus;
    struct capabilities *capabilities;

    struct exchange exchange; /* empty when `plan` is called; a judge can read what was sent */

    /* What has come and was not consumed. What is left after VERDICT_OK goes to `overhear`. */
    uint8_t input[MAX_HEARD];
    size_t input_length;
    bool expired;

    struct report report;
    struct fields data;
    struct problem problem;
};

void exchange_append(struct exchange *exchange, const uint8_t *bytes, size_t length);

/* Makes a leg of the bytes since the last one, with `low_outputs`, which it then resets. */
void exchange_end_leg(struct exchange *exchange);
/* For links, to which an exchange without legs is its own only one. False past the last. */
bool exchange_get_leg(const struct exchange *exchange, size_t index, struct exchange *leg);

/* Completes the exchange. Returns true, so that `plan` can end with it. */
bool exchange_expect(struct exchange *exchange, size_t expect, usec_t wait, judge_fn *judge);

/* Before a refused exchange is tried again: the chip may only have been slow to see its select. */
void exchange_lengthen_select_wait(struct exchange *exchange);

/* Drops `length` bytes from the start of the input. */
void dialog_consume(struct dialog *dialog, size_t length);

/* For an answer that never holds a 00 and comes in parts, between which a bus may add one. */
void dialog_drop_zeros(struct dialog *dialog);

/* Each notes the reason, for the user, and returns its verdict. */
enum verdict dialog_refuse(struct dialog *dialog, const char *format, ...) PRINTF_LIKE(2);
enum verdict dialog_lose(struct dialog *dialog, const char *format, ...) PRINTF_LIKE(2);

void dialog_report_reading(struct dialog *dialog, unsigned sensor, double value);
/* Where the device cannot tell releases, report each press as `down` and nothing else. */
void dialog_report_key(struct dialog *dialog, unsigned key, bool down);
void dialog_warn(struct dialog *dialog, const char *format, ...) PRINTF_LIKE(2);

/* For whoever drives an adapter. Input survives these three. */
void dialog_begin_job(struct dialog *dialog, const struct job *job,
                      struct capabilities *capabilities);
void dialog_begin_exchange(struct dialog *dialog);
void dialog_clear_report(struct dialog *dialog);
/* Appends to the input; the oldest bytes give way when it is full. */
void dialog_feed(struct dialog *dialog, const uint8_t *bytes, size_t length);
/* Asks the exchange's judge, and counts the step if it accepts. */
enum verdict dialog_judge(struct dialog *dialog, void *state);
