/* What the files of the HD44780 adapter share. */
#pragma once

#include "protocols/common/lcd.h"
#include "protocols/hd44780/packets.h"

/* Of clear and home: 1.52 ms at 270 kHz, and the oscillator may run at 190. */
#define HD44780_SLOW_TIME ((usec_t)2200)

enum { HD44780_LINE_LENGTH = 40, HD44780_LINE_2 = 0x40, HD44780_MAX_READ = 80 };

/* What a job still has to do, in this order. */
enum hd44780_stage {
    STAGE_SYNCHRONISE, /* three exchanges, which find the first nibble of a byte */
    STAGE_MODES = STAGE_SYNCHRONISE + 3,
    STAGE_WRITE,
    STAGE_VERIFY,
    STAGE_DONE,
};

/* Bytes that are being read. Each nibble takes a write and a read, and a last write ends it. */
struct hd44780_reading {
    enum hd44780_register source;
    unsigned length, exchanges;
    uint8_t bytes[HD44780_MAX_READ];
};

struct hd44780 {
    struct hd44780_module module;
    struct hd44780_port port;
    struct lcd lcd;
    enum hd44780_stage stage;
    struct hd44780_reading reading;
    uint8_t address; /* what the address counter should read */
    bool readable;   /* R/W has been seen to work */
    bool probed;     /* or not to */
    bool modes_set;
};

/* reading.c */
/* Plans the next exchange of `adapter->reading`. The last has that judge; after it, false. */
bool hd44780_reading_plan(struct hd44780 *adapter, struct exchange *exchange, judge_fn *judge);

/* draw.c */
bool hd44780_setup_plan(struct hd44780 *adapter, struct dialog *dialog);
bool hd44780_draw_plan(struct hd44780 *adapter, struct dialog *dialog);

/* natives.c */
extern const struct native hd44780_natives[];
bool hd44780_native_check(const void *state, const struct native *native,
                          const struct value *arguments, struct problem *problem);
bool hd44780_native_plan(struct hd44780 *adapter, struct dialog *dialog);
