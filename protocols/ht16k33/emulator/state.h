/* What the files of the HT16K33 emulator share. */
#pragma once

#include "protocols/core/emulation/emulator.h"
#include "protocols/ht16k33/options.h"

/* What a power cut resets. */
struct chip {
    bool running, on, row_15_interrupts;
    uint8_t blink, duty, pointer;
    uint16_t keys[KEY_SCANS];
    enum { EXPECT_COMMAND, EXPECT_DATA, EXPECT_READS, EXPECT_NOTHING } expects;
    usec_t deaf_until;
};

struct contact {
    bool down;
    uint64_t due; /* the number of the next scan that reports it */
};

struct backpack {
    struct ht16k33_board board;
    struct chip chip;
    uint8_t ram[16];
    uint16_t junk; /* bit N: that byte has not been written since power-on */
    struct contact contacts[MAX_KEYS];
    unsigned boots, flashes;
};

void ht16k33_glass_look(const struct emulator *emulator, struct glass *glass);
