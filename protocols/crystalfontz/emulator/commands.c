/* What the emulated module does for each command. */
#include <string.h>

#include "protocols/crystalfontz/emulator/state.h"

#define BOOT_TIME (300 * MSEC)
#define STORE_TIME (400 * MSEC)

enum {
    PING,
    VERSION,
    WRITE_FLASH,
    READ_FLASH,
    STORE_BOOT_STATE,
    POWER,
    CLEAR,
    LINE_1,
    LINE_2,
    DEFINE_CHARACTER,
    READ_MEMORY,
    CURSOR,
    CURSOR_STYLE,
    CONTRAST,
    BACKLIGHT,
    FAN_REPORTING = 16,
    FAN_POWER,
    DOW_DEVICE,
    PROBE_REPORTING,
    DOW_TRANSACTION,
    LIVE_DISPLAY,
    CONTROLLER,
    KEY_REPORTING,
    READ_KEYPAD,
    FAIL_SAFE,
    FAN_FILTER,
    READ_FAN_POWER,
    ATX,
    WATCHDOG,
    STATUS,
    WRITE,
    KEY_LEGENDS,
    BAUD,
    SET_GPIO,
    READ_GPIO,
};
enum { ALL = CFA533 | CFA631 | CFA633 | CFA635, FANS = ALL & ~CFA533 };

/* For each command, the models that have it and how long its data is. */
static const struct {
    uint8_t families, shortest, longest;
} syntax[COMMANDS] = {
    [PING] = {ALL, 0, 16},
    [VERSION] = {ALL, 0, 0},
    [WRITE_FLASH] = {ALL, 16, 16},
    [READ_FLASH] = {ALL, 0, 0},
    [STORE_BOOT_STATE] = {ALL, 0, 0},
    [POWER] = {ALL, 3, 3},
    [CLEAR] = {ALL, 0, 0},
    [LINE_1] = {CFA533 | CFA633, 16, 16},
    [LINE_2] = {CFA533 | CFA633, 16, 16},
    [DEFINE_CHARACTER] = {ALL, 9, 9},
    [READ_MEMORY] = {ALL, 1, 1},
    [CURSOR] = {ALL, 2, 2},
    [CURSOR_STYLE] = {ALL, 1, 1},
    [CONTRAST] = {ALL, 1, 2},
    [BACKLIGHT] = {ALL, 1, 2},
    [FAN_REPORTING] = {FANS, 1, 1},
    [FAN_POWER] = {FANS, 4, 4},
    [DOW_DEVICE] = {ALL, 1, 1},
    [PROBE_REPORTING] = {ALL, 4, 4},
    [DOW_TRANSACTION] = {ALL, 2, 16},
    [LIVE_DISPLAY] = {CFA533 | CFA633, 2, 7},
    [CONTROLLER] = {ALL, 2, 2},
    [KEY_REPORTING] = {ALL, 2, 2},
    [READ_KEYPAD] = {ALL, 0, 0},
    [FAIL_SAFE] = {FANS, 2, 2},
    [FAN_FILTER] = {FANS, 4, 4},
    [READ_FAN_POWER] = {FANS, 0, 0},
    [ATX] = {ALL, 1, 2},
    [WATCHDOG] = {ALL, 1, 1},
    [STATUS] = {ALL, 0, 0},
    [WRITE] = {ALL, 3, 22},
    [KEY_LEGENDS] = {CFA631, 1, 5},
    [BAUD] = {ALL, 1, 1},
    [SET_GPIO] = {ALL, 2, 3},
    [READ_GPIO] = {ALL, 1, 1},
};

static bool reply_put(struct reply *reply, const void *bytes, size_t length) {
    memcpy(reply->data + reply->length, bytes, length);
    reply->length += length;
    return true;
}

static bool setting_change(uint8_t *setting, uint8_t value, unsigned limit) {
    if (value <= limit)
        *setting = value;
    return value <= limit;
}

static bool text_write(struct board *board, unsigned column, unsigned row, const uint8_t *text,
                       size_t length) {
    if (column >= board->module.columns || row >= board->module.rows)
        return false;
    memcpy(&board->live.screen[row][column], text, MIN(length, board->module.columns - column));
    return true;
}

static bool memory_read(const struct board *board, uint8_t address, struct reply *reply) {
    unsigned row_size = board->module.rows > 2 ? 0x20 : 0x40;
    reply_put(reply, &address, 1);
    for (unsigned at = address; at < address + 8U; at++)
        reply_put(reply,
                  address < 0x80 ? &board->live.cgram[at % 0x40]
                                 : &board->live.screen[at % 0x80 / row_size][at % 0x20],
                  1);
    return address >= 0x40;
}

/* The CFA533 takes a finer level in a second byte. */
static bool contrast_set(struct emulator *emulator, const uint8_t *data, size_t length) {
    struct board *board = emulator->state;
    unsigned top = board->module.columns == 16 ? 50 : emulator_quirk(emulator, QUIRK_TOP_CONTRAST);
    if (length == 2)
        return board->module.family == CFA533 &&
               setting_change(&board->live.contrast, data[1] / 5, 51);
    return setting_change(&board->live.contrast, data[0], top);
}

/* The legends are drawn with six of the user-defined characters. */
static bool legends_set(struct boot_state *live, const uint8_t *data) {
    if (data[0] == 1)
        memset(live->cgram + 2 * CHARSET_ROWS, 0x15, 6 * CHARSET_ROWS);
    return setting_change(&live->overlays, data[0], 1);
}

static bool screen_command_run(struct emulator *emulator, uint8_t command, const uint8_t *data,
                               size_t length) {
    struct board *board = emulator->state;
    struct boot_state *live = &board->live;
    switch (command) {
    case CLEAR:
        memset(live->screen, ' ', sizeof live->screen);
        return true;
    case LINE_1:
    case LINE_2:
        return text_write(board, 0, command - LINE_1, data, length);
    case DEFINE_CHARACTER:
        memcpy(live->cgram + data[0] % CHARSET_SLOTS * CHARSET_ROWS, data + 1, CHARSET_ROWS);
        return data[0] < CHARSET_SLOTS;
    case CURSOR:
        return text_write(board, data[0], data[1], data, 0);
    case CURSOR_STYLE:
        return setting_change(&live->cursor_style, data[0], board->module.family == CFA533 ? 3 : 4);
    case CONTRAST:
        return contrast_set(emulator, data, length);
    case BACKLIGHT:
        return (length == 1 || !emulator_quirk(emulator, QUIRK_FIRMWARE)) &&
               setting_change(&live->backlight, data[0], 100);
    case LIVE_DISPLAY:
        live->overlays = (live->overlays & ~(1 << data[0] % 8)) | !!data[1] << data[0] % 8;
        return data[0] < 8 && (length == 2 || length == 7);
    case WRITE:
        return !emulator_quirk(emulator, QUIRK_FIRMWARE) &&
               text_write(board, data[0], data[1], data + 2, length - 2);
    case KEY_LEGENDS:
        return legends_set(live, data);
    default:
        return true;
    }
}

/* The first time, it has been running since long before the host came. */
void crystalfontz_board_restart(struct emulator *emulator) {
    struct board *board = emulator->state;
    board->live = board->saved;
    board->reporting = board->fan_reporting = 0;
    board->received = 0;
    board->ready_at = board->boots++ ? emulator->now + BOOT_TIME : 0;
}

static bool power_command_run(struct emulator *emulator, const uint8_t *key) {
    struct board *board = emulator->state;
    if (memcmp(key, BYTES(8, 18, 99)) == 0)
        crystalfontz_board_restart(emulator);
    else if (memcmp(key, BYTES(12, 28, 97)) == 0 || memcmp(key, BYTES(3, 11, 95)) == 0)
        board->host_pulses++;
    else
        return false;
    return true;
}

static bool memory_store(struct emulator *emulator, void *memory, const void *data, size_t length) {
    memcpy(memory, data, length);
    emulator->stores++;
    emulator_work(emulator, STORE_TIME);
    return true;
}

static bool probe_id_read(const struct emulator *emulator, uint8_t index, struct reply *reply) {
    bool fitted = index < emulator_quirk(emulator, QUIRK_PROBES);
    reply_put(reply, BYTES(index, fitted ? 0x28 : 0, fitted ? index + 1 : 0, 0, 0, 0, 0, 0, 0));
    return fitted || !emulator_quirk(emulator, QUIRK_NO_PROBE);
}

static bool fan_command_run(struct emulator *emulator, uint8_t command, const uint8_t *data,
                            struct reply *reply) {
    struct board *board = emulator->state;
    struct boot_state *live = &board->live;
    if (!emulator_quirk(emulator, QUIRK_COOLING_BOARD))
        return false;
    if (command > FAIL_SAFE && emulator_quirk(emulator, QUIRK_FAN_ANSWERS))
        reply->command = FAIL_SAFE;
    switch (command) {
    case FAN_REPORTING:
        board->fan_reporting = data[0];
        crystalfontz_board_plan_reports(emulator);
        return true;
    case FAN_POWER:
        memcpy(live->fans, data, 4);
        return true;
    case FAIL_SAFE:
        return setting_change(&live->fans[4], data[0], 15);
    case READ_FAN_POWER:
        return reply_put(reply, live->fans, sizeof live->fans);
    default:
        return true;
    }
}

static bool io_command_run(struct emulator *emulator, uint8_t command, const uint8_t *data,
                           size_t length, struct reply *reply) {
    struct board *board = emulator->state;
    struct boot_state *live = &board->live;
    unsigned pins = board->module.family == CFA635 ? PINS : 5;
    switch (command) {
    case FAN_REPORTING:
    case FAN_POWER:
    case FAIL_SAFE:
    case FAN_FILTER:
    case READ_FAN_POWER:
        return fan_command_run(emulator, command, data, reply);
    case KEY_REPORTING:
        return !emulator_quirk(emulator, QUIRK_FIRMWARE) &&
               setting_change(&live->press_mask, data[0], 0x3F) &&
               setting_change(&live->release_mask, data[1], 0x3F);
    case READ_KEYPAD:
        reply_put(reply, board->keys, sizeof board->keys);
        board->keys[1] = board->keys[2] = 0;
        return true;
    case STATUS:
        return reply_put(reply, BYTES(board->fan_reporting, board->reporting, 0, 0, 0,
                                      live->press_mask, live->release_mask, 0, 0, 0, 0, 0, 0,
                                      live->contrast, live->backlight));
    case SET_GPIO:
        return data[0] < pins && setting_change(&live->pins[data[0]], data[1], 100);
    case READ_GPIO:
        return data[0] < 5 &&
               reply_put(reply, BYTES(data[0], live->pins[data[0]] > 0, live->pins[data[0]], 0));
    default:
        return screen_command_run(emulator, command, data, length);
    }
}

static bool command_run(struct emulator *emulator, uint8_t command, const uint8_t *data,
                        size_t length, struct reply *reply) {
    struct board *board = emulator->state;
    switch (command) {
    case PING:
        return reply_put(reply, data, length);
    case VERSION:
        return reply_put(reply,
                         emulator_quirk(emulator, QUIRK_SUCCESSOR) ? "CFA735" : board->module.name,
                         6) &&
               reply_put(reply, ":h1.5,v1.9", 10);
    case WRITE_FLASH:
        return memory_store(emulator, board->flash, data, length);
    case READ_FLASH:
        return reply_put(reply, board->flash, sizeof board->flash);
    case STORE_BOOT_STATE:
        return memory_store(emulator, &board->saved, &board->live, sizeof board->saved);
    case POWER:
        return power_command_run(emulator, data);
    case READ_MEMORY:
        return memory_read(board, data[0], reply);
    case DOW_DEVICE:
        return probe_id_read(emulator, data[0], reply);
    case PROBE_REPORTING:
        board->reporting = data[0];
        crystalfontz_board_plan_reports(emulator);
        return true;
    case DOW_TRANSACTION:
        return data[1] <= 14 && reply_put(reply, data, 1) &&
               reply_put(reply, (uint8_t[15]){0}, data[1] + 1);
    default:
        return io_command_run(emulator, command, data, length, reply);
    }
}

bool crystalfontz_board_obey(struct emulator *emulator, uint8_t command, const uint8_t *data,
                             size_t length, struct reply *reply) {
    const struct board *board = emulator->state;
    return syntax[command].families & board->module.family && length >= syntax[command].shortest &&
           length <= syntax[command].longest && command_run(emulator, command, data, length, reply);
}
