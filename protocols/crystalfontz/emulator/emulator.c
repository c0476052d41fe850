/* Packets and reports. Like the maker's sample code, it drops a byte after a bad packet. */
#include "protocols/crystalfontz/emulator/emulator.h"

#include <math.h>
#include <string.h>

#include "protocols/crystalfontz/emulator/state.h"

static const struct param quirks[] = {
    [QUIRK_PROBES] =
        OPTIONAL_INTEGER("probes", 0, CRYSTALFONTZ_MAX_PROBES, "1", "how many are fitted"),
    [QUIRK_FIRMWARE] =
        OPTIONAL_CHOICE("firmware", CHOICES("current", "early"), NULL,
                        "the early one of the CFA633 lacks commands 23 and 31, and a keypad level"),
    [QUIRK_NO_PROBE] = OPTIONAL_CHOICE("no_probe", CHOICES("zeros", "error"), NULL,
                                       "the answer about a probe that is not there"),
    [QUIRK_PROBE_CRC] =
        OPTIONAL_CHOICE("probe_crc", CHOICES("good", "bad"), NULL, "in every temperature report"),
    [QUIRK_TOP_CONTRAST] =
        OPTIONAL_INTEGER("top_contrast", 254, 255, "254", "of a CFA631 or CFA635"),
    [QUIRK_BYTE_ORDER] = OPTIONAL_CHOICE("byte_order", CHOICES("low_first", "high_first"), NULL,
                                         "in the reports of probes and fans"),
    [QUIRK_COOLING_BOARD] =
        OPTIONAL_BOOLEAN("cooling_board", "true", "without it, fan commands are refused"),
    [QUIRK_FAN_ANSWERS] =
        OPTIONAL_CHOICE("fan_answers", CHOICES("own", "as_printed"), NULL,
                        "commands 26 and 27 are answered as themselves, or as 25"),
    [QUIRK_SUCCESSOR] = OPTIONAL_BOOLEAN("successor", "false", "it calls itself CFA735"),
    {0},
};

static void build(struct emulator *emulator) {
    struct board *board = emulator->state;
    board->module = crystalfontz_options_read(emulator->setup);
    board->saved = (struct boot_state){.contrast = board->module.columns == 16 ? 16 : 85,
                                       .backlight = 100,
                                       .press_mask = 0x3F,
                                       .release_mask = 0x3F};
    memset(board->saved.screen, ' ', sizeof board->saved.screen);
    memcpy(board->saved.screen, "Crystalfontz", strlen("Crystalfontz"));
}

static void packet_answer(struct emulator *emulator, uint8_t command, const uint8_t *data,
                          size_t length) {
    struct reply reply = {.command = command};
    bool accepted = crystalfontz_board_obey(emulator, command, data, length, &reply);
    crystalfontz_board_send(emulator, accepted ? 0x40 | reply.command : 0xC0 | command, reply.data,
                            accepted ? reply.length : 0);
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
        bool plausible = input[0] < COMMANDS && length <= MAX_DATA;
        if (plausible && board->received < length + 4)
            return;
        bool sound = plausible && crystalfontz_board_checksum(input, length + 2) ==
                                      (input[length + 2] | input[length + 3] << 8);
        size_t used = sound ? length + 4 : 1;
        memcpy(packet, input, sizeof packet);
        memmove(input, input + used, board->received -= used);
        if (sound)
            packet_answer(emulator, packet[0], packet + 2, length);
        else
            emulator_lose(emulator, "it was not part of a sound packet");
    }
}

static void set_sensor(struct emulator *emulator, unsigned sensor, double value) {
    struct board *board = emulator->state;
    if (sensor < board->module.probes)
        board->celsius[sensor] = fmin(fmax(value, -55), 125);
    else
        board->rpm[sensor - board->module.probes] = value;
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
        crystalfontz_board_send(emulator, 0x80,
                                BYTES(key + (corners ? (down ? 13 : 17) : (down ? 1 : 7))));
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
    fields_put_number(&glass->details, "fan_reporting", board->fan_reporting);
    fields_put_number(&glass->details, "host_pulses", board->host_pulses);
    fields_put_number(&glass->details, "restarts", board->boots - 1);
}

const struct emulator_model crystalfontz_emulator = {
    .state_size = sizeof(struct board),
    .quirks = quirks,
    .drifts =
        (const struct drift[]){
            {"temperature", 21, 27}, {"fan1", 1100, 1400}, {"fan2", 2300, 2500}, {0}},
    .build = build,
    .power_on = crystalfontz_board_restart,
    .receive = receive,
    .wake = crystalfontz_board_report,
    .look = look,
    .set_sensor = set_sensor,
    .set_key = set_key,
};
