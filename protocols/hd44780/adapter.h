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
    STAGE_CHECK, /* instead, behind an MCP */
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
    bool address_suits_mcp;
    struct {
        uint8_t colors; /* port A's latch */
        uint8_t keys;   /* those that are down */
    } plate;
};

static inline bool hd44780_has(const struct hd44780 *adapter, enum hd44780_expander expander) {
    return adapter->module.pins.expander == expander;
}

/* expander.c */
/* Plans the write that is due at this step of the job. False once the pins are ready for use. */
bool hd44780_expander_setup_plan(const struct hd44780 *adapter, struct dialog *dialog);
/* Asks whether it has kept its state. */
bool hd44780_expander_check_plan(const struct hd44780 *adapter, struct exchange *exchange);
bool hd44780_expander_identify_plan(struct exchange *exchange);

/* plate.c */
void hd44780_plate_configure(struct capabilities *capabilities);
/* Puts the change of the backlight, if any. True if that takes an exchange of its own. */
bool hd44780_light_plan(struct hd44780 *adapter, const struct settings *settings,
                        struct exchange *exchange);
bool hd44780_keys_poll_plan(const void *state, const struct capabilities *capabilities,
                            struct standing_poll *poll);
enum verdict hd44780_keys_overhear(void *state, struct dialog *dialog);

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
