/* A CFA533, 631, 633 or 635. Like the maker's sample code, it drops a byte after a bad packet. */
#include "protocols/crystalfontz/emulator.h"

#include <math.h>
#include <string.h>

#include "protocols/crystalfontz/options.h"

#define BOOT_TIME (300 * MSEC)
#define STORE_TIME (400 * MSEC)

enum { QUIRK_PROBES, QUIRK_FIRMWARE, QUIRK_NO_PROBE, QUIRK_PROBE_CRC };

static const struct param quirks[] = {
    [QUIRK_PROBES] = OPTIONAL_INTEGER("probes", 0, CRYSTALFONTZ_MAX_PROBES, "1", "fitted"),
    [QUIRK_FIRMWARE] = OPTIONAL_CHOICE("firmware", CHOICES("current", "early"), NULL,
                                       "the early one of the CFA633 lacks command 31"),
    [QUIRK_NO_PROBE] = OPTIONAL_CHOICE("no_probe", CHOICES("zeros", "error"), NULL, "its ROM id"),
    [QUIRK_PROBE_CRC] =
        OPTIONAL_CHOICE("probe_crc", CHOICES("good", "bad"), NULL, "in each report"),
    {0},
};

enum { MAX_DATA = 22, PINS = 13, ALL = CFA533 | CFA631 | CFA633 | CFA635, FANS = ALL & ~CFA533 };

/* For each command, the models that have it and how long its data is. */
static const struct {
    uint8_t families, shortest, longest;
} syntax[] = {
    [0] = {ALL, 0, 16},
    [1] = {ALL, 0, 0},
    [2] = {ALL, 16, 16},
    [3] = {ALL, 0, 0},
    [4] = {ALL, 0, 0},
    [5] = {ALL, 3, 3},
    [6] = {ALL, 0, 0},
    [7] = {CFA533 | CFA633, 16, 16},
    [8] = {CFA533 | CFA633, 16, 16},
    [9] = {ALL, 9, 9},
    [10] = {ALL, 1, 1},
    [11] = {ALL, 2, 2},
    [12] = {ALL, 1, 1},
    [13] = {ALL, 1, 2},
    [14] = {ALL, 1, 2},
    [16] = {FANS, 1, 1},
    [17] = {FANS, 4, 4},
    [18] = {ALL, 1, 1},
    [19] = {ALL, 4, 4},
    [20] = {ALL, 2, 16},
    [21] = {CFA533 | CFA633, 2, 7},
    [22] = {ALL, 2, 2},
    [23] = {ALL, 2, 2},
    [24] = {ALL, 0, 0},
    [25] = {FANS, 2, 2},
    [26] = {FANS, 4, 4},
    [27] = {FANS, 0, 0},
    [28] = {ALL, 1, 2},
    [29] = {ALL, 1, 1},
    [30] = {ALL, 0, 0},
    [31] = {ALL, 3, 22},
    [32] = {CFA631, 1, 5},
    [33] = {ALL, 1, 1},
    [34] = {ALL, 2, 3},
    [35] = {ALL, 1, 1},
};

/* What command 4 stores. */
struct boot_state {
    uint8_t screen[4][32], cgram[CHARSET_SLOTS * CHARSET_ROWS];
    uint8_t cursor_style, contrast, backlight, press_mask, release_mask;
    uint8_t pins[PINS], fans[5], overlays;
};

struct board {
    struct crystalfontz_module module;
    struct boot_state saved, live;
    uint8_t flash[16];
    double celsius[CRYSTALFONTZ_MAX_PROBES];
    uint8_t reporting, keys[3];
    unsigned boots, host_pulses;
    usec_t ready_at;
    uint8_t input[4 + MAX_DATA];
    size_t received;
};

struct reply {
    uint8_t data[MAX_DATA];
    size_t length;
};

static uint16_t checksum(const uint8_t *bytes, size_t length) {
    uint16_t crc = 0xFFFF;
    while (length--) {
        uint8_t mixed = crc ^ *bytes++;
        mixed ^= mixed << 4;
        crc = crc >> 8 ^ mixed << 8 ^ mixed << 3 ^ mixed >> 4;
    }
    return crc ^ 0xFFFF;
}

static void send(struct emulator *emulator, uint8_t type, const uint8_t *data, size_t length) {
    uint8_t packet[4 + MAX_DATA] = {type, length};
    memcpy(packet + 2, data, length);
    uint16_t crc = checksum(packet, 2 + length);
    packet[2 + length] = crc & 0xFF;
    packet[3 + length] = crc >> 8;
    emulator_send(emulator, packet, 4 + length);
}

static void build(struct emulator *emulator) {
    struct board *board = emulator->state;
    board->module = crystalfontz_options_read(emulator->setup);
    board->saved = (struct boot_state){.contrast = board->module.max_contrast / 3,
                                       .backlight = 100,
                                       .press_mask = 0x3F,
                                       .release_mask = 0x3F};
    memset(board->saved.screen, ' ', sizeof board->saved.screen);
    memcpy(board->saved.screen, "Crystalfontz", strlen("Crystalfontz"));
}

/* The first time, it has been running since long before the host came. */
static void power_on(struct emulator *emulator) {
    struct board *board = emulator->state;
    board->live = board->saved;
    board->reporting = 0;
    board->received = 0;
    board->ready_at = board->boots++ ? emulator->now + BOOT_TIME : 0;
}

static bool put(struct reply *reply, const void *bytes, size_t length) {
    memcpy(reply->data + reply->length, bytes, length);
    reply->length += length;
    return true;
}

static bool set(uint8_t *setting, uint8_t value, unsigned limit) {
    if (value <= limit)
        *setting = value;
    return value <= limit;
}

static bool write_text(struct board *board, unsigned column, unsigned row, const uint8_t *text,
                       size_t length) {
    if (column >= board->module.columns || row >= board->module.rows)
        return false;
    memcpy(&board->live.screen[row][column], text, MIN(length, board->module.columns - column));
    return true;
}

static bool read_memory(const struct board *board, uint8_t address, struct reply *reply) {
    unsigned row_size = board->module.rows > 2 ? 0x20 : 0x40;
    put(reply, &address, 1);
    for (unsigned at = address; at < address + 8U; at++)
        put(reply,
            address < 0x80 ? &board->live.cgram[at % 0x40]
                           : &board->live.screen[at % 0x80 / row_size][at % 0x20],
            1);
    return address >= 0x40;
}

static bool run_screen(struct emulator *emulator, uint8_t command, const uint8_t *data,
                       size_t length) {
    struct board *board = emulator->state;
    struct boot_state *live = &board->live;
    switch (command) {
    case 6:
        memset(live->screen, ' ', sizeof live->screen);
        return true;
    case 7:
    case 8:
        return write_text(board, 0, command - 7, data, length);
    case 9:
        memcpy(live->cgram + data[0] % CHARSET_SLOTS * CHARSET_ROWS, data + 1, CHARSET_ROWS);
        return data[0] < CHARSET_SLOTS;
    case 11:
        return write_text(board, data[0], data[1], data, 0);
    case 12:
        return set(&live->cursor_style, data[0], 4);
    case 13:
        return set(&live->contrast, data[0], board->module.max_contrast);
    case 14:
        return set(&live->backlight, data[0], 100);
    case 21:
        live->overlays = (live->overlays & ~(1 << data[0] % 8)) | !!data[1] << data[0] % 8;
        return data[0] < 8;
    case 31:
        return !emulator->quirks[QUIRK_FIRMWARE].integer &&
               write_text(board, data[0], data[1], data + 2, length - 2);
    case 32:
        return set(&live->overlays, data[0], 1);
    default:
        return true;
    }
}

static bool run_power(struct emulator *emulator, const uint8_t *key) {
    struct board *board = emulator->state;
    if (memcmp(key, BYTES(8, 18, 99)) == 0)
        power_on(emulator);
    else if (memcmp(key, BYTES(12, 28, 97)) == 0 || memcmp(key, BYTES(3, 11, 95)) == 0)
        board->host_pulses++;
    else
        return false;
    return true;
}

static bool store(struct emulator *emulator, void *memory, const void *data, size_t length) {
    memcpy(memory, data, length);
    emulator->stores++;
    emulator_work(emulator, STORE_TIME);
    return true;
}

static bool read_probe_id(const struct emulator *emulator, uint8_t index, struct reply *reply) {
    bool fitted = index < emulator->quirks[QUIRK_PROBES].integer;
    put(reply, BYTES(index, fitted ? 0x28 : 0, fitted ? index + 1 : 0, 0, 0, 0, 0, 0, 0));
    return fitted || !emulator->quirks[QUIRK_NO_PROBE].integer;
}

static bool run_keys_and_pins(struct emulator *emulator, uint8_t command, const uint8_t *data,
                              size_t length, struct reply *reply) {
    struct board *board = emulator->state;
    struct boot_state *live = &board->live;
    unsigned pins = board->module.family == CFA635 ? PINS : 5;
    switch (command) {
    case 17:
        memcpy(live->fans, data, 4);
        return true;
    case 23:
        return set(&live->press_mask, data[0], 0x3F) && set(&live->release_mask, data[1], 0x3F);
    case 24:
        put(reply, board->keys, sizeof board->keys);
        board->keys[1] = board->keys[2] = 0;
        return true;
    case 25:
        return set(&live->fans[4], data[0], 15);
    case 27:
        return put(reply, live->fans, sizeof live->fans);
    case 30:
        return put(reply, BYTES(0, board->reporting, 0, 0, 0, live->press_mask, live->release_mask,
                                0, 0, 0, 0, 0, 0, live->contrast, live->backlight));
    case 34:
        return data[0] < pins && set(&live->pins[data[0]], data[1], 100);
    case 35:
        return data[0] < 5 &&
               put(reply, BYTES(data[0], live->pins[data[0]] > 0, live->pins[data[0]], 0));
    default:
        return run_screen(emulator, command, data, length);
    }
}

static bool run(struct emulator *emulator, uint8_t command, const uint8_t *data, size_t length,
                struct reply *reply) {
    struct board *board = emulator->state;
    switch (command) {
    case 0:
        return put(reply, data, length);
    case 1:
        return put(reply, board->module.name, 6) && put(reply, ":h1.5,v1.9", 10);
    case 2:
        return store(emulator, board->flash, data, length);
    case 3:
        return put(reply, board->flash, sizeof board->flash);
    case 4:
        return store(emulator, &board->saved, &board->live, sizeof board->saved);
    case 5:
        return run_power(emulator, data);
    case 10:
        return read_memory(board, data[0], reply);
    case 18:
        return read_probe_id(emulator, data[0], reply);
    case 19:
        board->reporting = data[0];
        emulator->wake_at = (emulator->now / SECOND + 1) * SECOND;
        return true;
    case 20:
        return data[1] <= 14 && put(reply, data, 1) && put(reply, (uint8_t[15]){0}, data[1] + 1);
    default:
        return run_keys_and_pins(emulator, command, data, length, reply);
    }
}

static void answer(struct emulator *emulator, uint8_t command, const uint8_t *data, size_t length) {
    const struct board *board = emulator->state;
    struct reply reply = {0};
    bool accepted = syntax[command].families & board->module.family &&
                    length >= syntax[command].shortest && length <= syntax[command].longest &&
                    run(emulator, command, data, length, &reply);
    send(emulator, (accepted ? 0x40 : 0xC0) | command, reply.data, accepted ? reply.length : 0);
}

static void receive(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    uint8_t *input = board->input;
    if (emulator->now < board->ready_at)
        return;
    input[board->received++] = byte;
    while (board->received >= 4) {
        uint8_t packet[sizeof board->input];
        size_t length = input[1];
        bool plausible = input[0] < COUNT_OF(syntax) && length <= MAX_DATA;
        if (plausible && board->received < length + 4)
            return;
        bool sound = plausible &&
                     checksum(input, length + 2) == (input[length + 2] | input[length + 3] << 8);
        size_t used = sound ? length + 4 : 1;
        memcpy(packet, input, sizeof packet);
        memmove(input, input + used, board->received -= used);
        if (sound)
            answer(emulator, packet[0], packet + 2, length);
        else
            emulator_lose(emulator, "it was not part of a sound packet");
    }
}

static void wake(struct emulator *emulator) {
    const struct board *board = emulator->state;
    for (long probe = 0; probe < emulator->quirks[QUIRK_PROBES].integer; probe++) {
        uint16_t steps = (uint16_t)lround(board->celsius[probe] * 16);
        if (board->reporting >> probe & 1)
            send(
                emulator, 0x82,
                BYTES(probe, steps & 0xFF, steps >> 8, !emulator->quirks[QUIRK_PROBE_CRC].integer));
    }
    if (board->reporting)
        emulator->wake_at = emulator->now + SECOND;
}

static void set_sensor(struct emulator *emulator, unsigned sensor, double value) {
    struct board *board = emulator->state;
    board->celsius[sensor] = fmin(fmax(value, -55), 125);
}

static void set_key(struct emulator *emulator, unsigned key, bool down) {
    static const uint8_t bits[] = {0x01, 0x20, 0x08, 0x10, 0x02, 0x04};
    struct board *board = emulator->state;
    bool corners = board->module.family == CFA631;
    uint8_t bit = corners ? 1 << key : bits[key];
    if (!!(board->keys[0] & bit) == down)
        return;
    board->keys[0] ^= bit;
    board->keys[down ? 1 : 2] |= bit;
    if (emulator->powered && bit & (down ? board->live.press_mask : board->live.release_mask))
        send(emulator, 0x80, BYTES(key + (corners ? (down ? 13 : 17) : (down ? 1 : 7))));
}

/* Live readings and key legends cover text. They all show as the top row's last cell. */
static void look(const struct emulator *emulator, struct glass *glass) {
    const struct board *board = emulator->state;
    const struct boot_state *live = &board->live;
    unsigned columns = board->module.columns;
    bool started = emulator->now >= board->ready_at;
    for (unsigned i = 0; started && i < columns * board->module.rows; i++)
        glass->frame.cells[i].glyph = charset_read(board->module.charset, live->cgram,
                                                   live->screen[i / columns][i % columns]);
    if (live->overlays)
        glass->frame.cells[columns - 1].glyph = UNREADABLE_GLYPH;
    glass->brightness = live->backlight;
    for (unsigned led = 0; led < 8; led++)
        if (live->pins[11 - 2 * (led % 4) + led / 4])
            glass->switches[SWITCH_LEDS] |= 1U << led;
    fields_put_number(&glass->details, "contrast", live->contrast);
    fields_put_boolean(&glass->details, "cursor", live->cursor_style);
    fields_put_number(&glass->details, "reporting", board->reporting);
    fields_put_number(&glass->details, "host_pulses", board->host_pulses);
    fields_put_number(&glass->details, "restarts", board->boots - 1);
}

const struct emulator_model crystalfontz_emulator = {
    .state_size = sizeof(struct board),
    .quirks = quirks,
    .drifts = (const struct drift[]){{"temperature", 21, 27}, {0}},
    .build = build,
    .power_on = power_on,
    .receive = receive,
    .wake = wake,
    .look = look,
    .set_sensor = set_sensor,
    .set_key = set_key,
};
