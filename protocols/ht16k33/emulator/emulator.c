/* An HT16K33: its commands, its RAM and its scan of the keys. */
#include "protocols/ht16k33/emulator/emulator.h"

#include <string.h>

#include "protocols/ht16k33/emulator/state.h"

#define RESET_TIME MSEC
#define SCAN_TIME ((usec_t)9504)

enum { QUIRK_EARLY_WRITES, QUIRK_HELD_KEY, QUIRK_RAM };
enum { KEY_RAM = 0x40, INTERRUPT_FLAG = 0x60 };

static const struct param quirks[] = {
    [QUIRK_EARLY_WRITES] = OPTIONAL_BOOLEAN(
        "early_writes", "false", "whether the RAM takes writes before the oscillator runs"),
    [QUIRK_HELD_KEY] = OPTIONAL_CHOICE("held_key", CHOICES("repeats", "once"), "repeats",
                                       "whether each scan reports a key that stays down"),
    [QUIRK_RAM] =
        OPTIONAL_CHOICE("ram", CHOICES("junk", "kept"), "junk", "what it holds after a power cut"),
    {0},
};

static void build(struct emulator *emulator) {
    struct backpack *backpack = emulator->state;
    struct problem problem;
    ht16k33_options_read(emulator->setup, &backpack->board, &problem);
}

/* The first time, it has had power since long before the host came. */
static void power_on(struct emulator *emulator) {
    struct backpack *backpack = emulator->state;
    bool is_first = backpack->boots++ == 0;
    backpack->chip =
        (struct chip){.duty = 15, .deaf_until = is_first ? 0 : emulator->now + RESET_TIME};
    if (!is_first && emulator_quirk(emulator, QUIRK_RAM))
        return;
    backpack->junk = UINT16_MAX;
    emulator_fill_with_junk(emulator, backpack->ram, sizeof backpack->ram);
}

/* A key counts once two scans have seen it down. Nothing is scanned while the chip stands by. */
static void keys_scan(struct emulator *emulator) {
    struct backpack *backpack = emulator->state;
    struct chip *chip = &backpack->chip;
    usec_t scan = emulator->now / SCAN_TIME;
    for (unsigned i = 0; chip->running && i < backpack->board.key_count; i++) {
        const struct ht16k33_key *key = &backpack->board.keys[i];
        struct contact *contact = &backpack->contacts[i];
        if (!contact->down || scan < contact->due)
            continue;
        chip->keys[key->scan] |= 1U << key->input;
        contact->due = emulator_quirk(emulator, QUIRK_HELD_KEY) ? NEVER : scan + 1;
    }
}

static void set_key(struct emulator *emulator, unsigned key, bool down) {
    struct backpack *backpack = emulator->state;
    keys_scan(emulator);
    if (backpack->contacts[key].down != down)
        backpack->contacts[key] = (struct contact){down, emulator->now / SCAN_TIME + 2};
}

static void command_run(struct emulator *emulator, uint8_t byte) {
    struct backpack *backpack = emulator->state;
    struct chip *chip = &backpack->chip;
    bool was_lit = chip->running && chip->on;
    if (byte < 0x10 || (byte >= KEY_RAM && byte < KEY_RAM + sizeof chip->keys) ||
        byte == INTERRUPT_FLAG) {
        chip->pointer = byte;
    } else if (byte >> 4 == 0x2) {
        chip->running = byte & 1;
    } else if (byte >> 4 == 0x8) {
        chip->on = byte & 1;
        chip->blink = byte >> 1 & 3;
    } else if (byte >> 4 == 0xA) {
        chip->row_15_interrupts = byte & 1;
    } else if (byte >> 4 == 0xE) {
        chip->duty = byte & 0xF;
    } else {
        emulator_lose(emulator, "an unknown command");
    }
    backpack->flashes += !was_lit && chip->running && chip->on && backpack->junk;
}

static void ram_write(struct emulator *emulator, uint8_t byte) {
    struct backpack *backpack = emulator->state;
    struct chip *chip = &backpack->chip;
    if (!chip->running && !emulator_quirk(emulator, QUIRK_EARLY_WRITES)) {
        emulator_lose(emulator, "a write to the RAM came before the oscillator ran");
        return;
    }
    backpack->ram[chip->pointer] = byte;
    backpack->junk &= ~(1U << chip->pointer);
    chip->pointer = (chip->pointer + 1) % sizeof backpack->ram;
}

static uint8_t pointer_read(struct backpack *backpack) {
    struct chip *chip = &backpack->chip;
    unsigned at = chip->pointer;
    if (at == INTERRUPT_FLAG)
        return chip->keys[0] | chip->keys[1] | chip->keys[2] ? 0xFF : 0;
    if (at < KEY_RAM) {
        chip->pointer = (at + 1) % sizeof backpack->ram;
        return backpack->ram[at];
    }
    at -= KEY_RAM;
    uint8_t byte = chip->keys[at / 2] >> at % 2 * 8;
    chip->pointer = KEY_RAM + (at + 1) % sizeof chip->keys;
    if (chip->pointer == KEY_RAM)
        memset(chip->keys, 0, sizeof chip->keys);
    return byte;
}

static bool bus_begin(struct emulator *emulator, bool reading) {
    struct chip *chip = &((struct backpack *)emulator->state)->chip;
    keys_scan(emulator);
    chip->expects = reading ? EXPECT_READS : EXPECT_COMMAND;
    return emulator->now >= chip->deaf_until;
}

static uint8_t bus_clock(struct emulator *emulator, uint8_t byte) {
    struct backpack *backpack = emulator->state;
    switch (backpack->chip.expects) {
    case EXPECT_READS:
        return pointer_read(backpack);
    case EXPECT_COMMAND:
        backpack->chip.expects = byte < 0x10 ? EXPECT_DATA : EXPECT_NOTHING;
        command_run(emulator, byte);
        break;
    case EXPECT_DATA:
        ram_write(emulator, byte);
        break;
    case EXPECT_NOTHING:
        emulator_lose(emulator, "a byte followed a command in the same transfer");
    }
    return 0xFF;
}

static void bus_end(struct emulator *emulator) {
    (void)emulator;
}

const struct emulator_model ht16k33_emulator = {
    .state_size = sizeof(struct backpack),
    .quirks = quirks,
    .build = build,
    .power_on = power_on,
    .bus_begin = bus_begin,
    .bus_clock = bus_clock,
    .bus_end = bus_end,
    .look = ht16k33_glass_look,
    .set_key = set_key,
};
