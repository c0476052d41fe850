/* The emulated chip's side of the bus: being busy, packets, the status and the watchdog. */
#include "protocols/ks480/emulator/emulator.h"

#include <assert.h>
#include <string.h>

#include "protocols/ks480/emulator/state.h"

#define WATCHDOG_TIME SECOND

enum {
    VERSION = 4,
    SEGMENT_TABLE = 1,
    LAST_DIRECT_COMMAND = 15,
    STATUS_READ = 18,
    KEYS_BYTE = 1,
    WEEKDAY_BYTE = 5,
    HEADER = 2,
    HIGH = 0xFF,
    SLOWEST_CLOCK = 10000,
};

static const struct param quirks[] = {
    [QUIRK_STATUS_BYTES] = OPTIONAL_INTEGER(
        "status_bytes", 8, 9, "9", "how many come before the checksum. With 8 there is no weekday"),
    [QUIRK_BUSY] =
        OPTIONAL_NUMBER("busy", 0, 1, "0.0001", "seconds that a command or a 2 Hz event takes"),
    [QUIRK_CLOCK] = OPTIONAL_CHOICE(
        "clock", CHOICES("unset", "2001", "dead"), "unset",
        "after a reset the clock reads zeros, or runs from 2001; a dead one cannot be set"),
    [QUIRK_LCD_AT_RESET] =
        OPTIONAL_BOOLEAN("lcd_at_reset", "false", "whether the LCD driver starts on"),
    [QUIRK_SELECT_TIME] = OPTIONAL_NUMBER("select_time", 0, 0.003, "0.00001",
                                          "seconds from the fall of CS until Do is low"),
    [QUIRK_OBJECT_SIZE] = OPTIONAL_INTEGER(
        "object_size", 0, 2, "0",
        "an object's bytes in the maker's table, whose count it must be given. With 0 any will do"),
    [QUIRK_TABLES_FIRST] = OPTIONAL_BOOLEAN(
        "tables_first", "false", "whether it ignores other commands until it has a segment table"),
    [QUIRK_SLEEPS_AGAIN] = OPTIONAL_BOOLEAN("sleeps_again", "false",
                                            "whether it returns to deep sleep after each transfer"),
    {0},
};

static bool is_spi(const struct emulator *emulator) {
    return emulator->setup->transport == TRANSPORT_SPI;
}

static usec_t busy_time(const struct emulator *emulator) {
    return value_duration(&emulator->quirks[QUIRK_BUSY]);
}

static void ticks_run(struct emulator *emulator) {
    struct chip_memory *memory = memory_of(emulator);
    for (; memory->tick_at <= emulator->now; memory->tick_at += CHIP_TICK) {
        emulator->busy_until = MAX(emulator->busy_until, memory->tick_at + busy_time(emulator));
        if (memory->power != CHIP_DEEP_SLEEP)
            ks480_chip_tick(emulator);
    }
}

static void build(struct emulator *emulator) {
    struct chip *chip = emulator->state;
    struct problem problem;
    if (!ks480_line_map_read(&chip->line_map, emulator->setup->options, &problem))
        assert(!"options that were not checked");
    for (size_t object = 1; object < KS480_MAX_OBJECTS; object++)
        chip->first_segments[object] =
            chip->first_segments[object - 1] + chip->line_map.segments[object - 1];
}

static void wake(struct emulator *emulator) {
    if (ks480_chip_is_inside_transfer(memory_of(emulator))) {
        emulator_lose(emulator, "a transfer was left unfinished, and the watchdog reset the chip");
        ks480_chip_reset(emulator);
    }
    ticks_run(emulator);
    ks480_chip_schedule(emulator);
}

static uint8_t sum_of(const uint8_t *bytes, size_t length) {
    unsigned sum = 0;
    while (length > 0)
        sum += bytes[--length];
    return (uint8_t)(sum + 128);
}

static void status_begin(struct emulator *emulator) {
    struct chip_memory *memory = memory_of(emulator);
    size_t size = emulator_quirk(emulator, QUIRK_STATUS_BYTES);
    uint8_t *status = memory->transfer;
    status[0] = VERSION;
    memcpy(status + HEADER, memory->time, CHIP_TIME);
    if (size < HEADER + CHIP_TIME)
        memmove(status + WEEKDAY_BYTE, status + WEEKDAY_BYTE + 1, size - WEEKDAY_BYTE);
    memory->phase = PHASE_STATUS;
    memory->position = 0;
}

static uint8_t status_byte_give(struct emulator *emulator) {
    struct chip_memory *memory = memory_of(emulator);
    size_t index = memory->position++;
    if (index == KEYS_BYTE) {
        memory->transfer[index] = memory->keys;
        memory->keys = 0;
        emulator->event_pin = false;
    }
    if (index < (size_t)emulator_quirk(emulator, QUIRK_STATUS_BYTES))
        return memory->transfer[index];
    memory->phase = PHASE_IGNORING;
    return sum_of(memory->transfer, index);
}

static void command_finish(struct emulator *emulator, size_t length) {
    struct chip_memory *memory = memory_of(emulator);
    const uint8_t *bytes = memory->transfer;
    memory->phase = PHASE_FINISHED;
    if (bytes[0] > LAST_DIRECT_COMMAND)
        emulator_work(emulator, busy_time(emulator));
    if (bytes[HEADER + length] == sum_of(bytes, HEADER + length)) {
        ks480_chip_obey(emulator, bytes[0], bytes + HEADER, length);
    } else {
        memory->checksum_failed = true;
        emulator_lose(emulator, "a command had a wrong checksum");
    }
}

static void command_byte_take(struct emulator *emulator, uint8_t byte) {
    struct chip_memory *memory = memory_of(emulator);
    const uint8_t *bytes = memory->transfer;
    memory->transfer[memory->position++] = byte;
    if (memory->position == 1 && byte == STATUS_READ && is_spi(emulator))
        status_begin(emulator);
    if (memory->position <= HEADER)
        return;
    size_t length = bytes[1] * (bytes[0] == SEGMENT_TABLE ? 4U : 1U);
    if (memory->position > HEADER + length)
        command_finish(emulator, length);
    else if (bytes[0] <= LAST_DIRECT_COMMAND)
        ks480_chip_store(emulator, memory->position - HEADER - 1);
}

/* Of the byte that has just ended. */
static void clock_check(struct emulator *emulator) {
    struct chip_memory *memory = memory_of(emulator);
    bool first = memory->phase == PHASE_COMMAND && memory->position == 0 && is_spi(emulator);
    if (first && emulator->now < memory->listens_at + wire_time(emulator->setup, 1))
        memory->phase = PHASE_REFUSING;
    if (emulator->setup->baud < SLOWEST_CLOCK)
        emulator_lose(emulator, "the clock is under 10 kHz");
}

static uint8_t bus_clock(struct emulator *emulator, uint8_t byte) {
    struct chip_memory *memory = memory_of(emulator);
    clock_check(emulator);
    uint8_t answer = is_spi(emulator) && memory->phase == PHASE_COMMAND ? 0 : HIGH;
    if (memory->phase == PHASE_COMMAND)
        command_byte_take(emulator, memory->host_reads ? HIGH : byte);
    else if (memory->phase == PHASE_STATUS)
        answer = status_byte_give(emulator);
    else if (memory->phase == PHASE_FINISHED)
        emulator_lose(emulator, "it came after the end of a command");
    else if (memory->phase == PHASE_REFUSING && memory->position++ > 0)
        emulator_lose(emulator, "it came although Do was high");
    memory->watchdog_at = emulator->now + WATCHDOG_TIME;
    ks480_chip_schedule(emulator);
    return answer;
}

/* Inside a transfer the chip sees neither stop nor start, and takes the address for data. */
static bool transfer_continue(struct emulator *emulator, bool reading) {
    emulator_lose(emulator, "a transfer began before the last was complete");
    bus_clock(emulator, emulator->setup->address << 1 | reading);
    memory_of(emulator)->host_reads = reading;
    return ks480_chip_is_inside_transfer(memory_of(emulator));
}

static bool bus_begin(struct emulator *emulator, bool reading) {
    struct chip_memory *memory = memory_of(emulator);
    memory->host_reads = false;
    if (ks480_chip_is_inside_transfer(memory) && !is_spi(emulator))
        return transfer_continue(emulator, reading);
    ticks_run(emulator);
    if (memory->power == CHIP_DEEP_SLEEP && !emulator_quirk(emulator, QUIRK_SLEEPS_AGAIN))
        memory->power = CHIP_RUN;
    memory->listens_at = emulator->now + value_duration(&emulator->quirks[QUIRK_SELECT_TIME]);
    memory->position = 0;
    memory->phase = emulator->now < emulator->busy_until ? PHASE_REFUSING : PHASE_COMMAND;
    if (memory->phase == PHASE_COMMAND && reading && !is_spi(emulator))
        status_begin(emulator);
    memory->watchdog_at = emulator->now + WATCHDOG_TIME;
    ks480_chip_schedule(emulator);
    return memory->phase != PHASE_REFUSING;
}

/* On SPI, letting go of the chip select drops what is incomplete. */
static void bus_end(struct emulator *emulator) {
    struct chip_memory *memory = memory_of(emulator);
    if (is_spi(emulator) || !ks480_chip_is_inside_transfer(memory))
        memory->phase = PHASE_IGNORING;
    ks480_chip_schedule(emulator);
}

static void set_key(struct emulator *emulator, unsigned key, bool down) {
    struct chip_memory *memory = memory_of(emulator);
    bool deaf =
        memory->power == CHIP_DEEP_SLEEP || (memory->power == CHIP_SLEEP && !memory->lcd_on);
    if (!down || !emulator->powered || deaf)
        return;
    memory->keys |= 1 << key;
    emulator->event_pin = true;
}

const struct emulator_model ks480_emulator = {
    .state_size = sizeof(struct chip),
    .quirks = quirks,
    .build = build,
    .power_on = ks480_chip_power_on,
    .bus_begin = bus_begin,
    .bus_clock = bus_clock,
    .bus_end = bus_end,
    .wake = wake,
    .look = ks480_chip_look,
    .set_key = set_key,
};
