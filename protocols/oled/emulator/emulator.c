/* An OLED module's power, its reset pin and its side of both buses. */
#include "protocols/oled/emulator/state.h"

enum { CONTROL_ONE = 0x80, CONTROL_DATA = 0x40, STATUS_IS_OFF = 0x40, FLOATING = 0xFF };

enum { QUIRK_CHIP, QUIRK_STATUS, QUIRK_NEEDS_RESET };
enum { STATUS_USUAL, STATUS_SIX, STATUS_FLOATING, STATUS_REFUSED, STATUS_MUTE };

#define QUIRKS(chip)                                                                               \
    PARAMS(OPTIONAL_CHOICE("chip", CHOICES("ssd1306", "ssd1315", "ssd1309", "sh1106"), chip,       \
                           "what is on the module, whatever it was sold as"),                      \
           OPTIONAL_CHOICE("status", CHOICES("usual", "six", "floating", "refused", "mute"),       \
                           "usual",                                                                \
                           "an I2C read gives the chip's own number, 6, `FF` or no "               \
                           "acknowledgement; `mute` acknowledges no write either"),                \
           OPTIONAL_BOOLEAN("needs_reset", "false", "it is deaf until RES has had a pulse"))

static void build(struct emulator *emulator) {
    struct oled_chip *chip = emulator->state;
    struct problem unused;
    chip->chip = emulator_quirk(emulator, QUIRK_CHIP);
    oled_options_read(emulator->setup, SH1106_COLUMNS, &chip->module, &unused);
    if (!emulator->setup->options[OPTION_COLUMN_OFFSET].given)
        chip->module.first_column = (chip_columns(chip) - chip->module.width) / 2;
}

static void power_on(struct emulator *emulator) {
    struct oled_chip *chip = emulator->state;
    for (unsigned page = 0; page < PAGES; page++) {
        for (unsigned column = 0; column < SH1106_COLUMNS; column++) {
            chip->junk = chip->junk * 1664525 + 1013904223;
            chip->ram[page][column] = chip->junk >> 24;
        }
    }
    oled_chip_reset(chip);
    chip->selects_data = false;
    chip->awaits_reset = emulator_quirk(emulator, QUIRK_NEEDS_RESET);
}

static bool is_held_in_reset(uint8_t low_outputs) {
    return low_outputs >> OUTPUT_RESET & 1;
}

static void outputs_changed(struct emulator *emulator, uint8_t before) {
    struct oled_chip *chip = emulator->state;
    usec_t shortest_pulse = chip->chip == CHIP_SH1106 ? 10 : 3;
    if (is_held_in_reset(before) == is_held_in_reset(emulator->low_outputs))
        return;
    if (is_held_in_reset(before))
        chip->awaits_reset = emulator->now - chip->reset_at < shortest_pulse;
    else
        chip->reset_at = emulator->now;
    oled_chip_reset(chip);
}

static bool is_deaf(const struct emulator *emulator) {
    const struct oled_chip *chip = emulator->state;
    return chip->awaits_reset || is_held_in_reset(emulator->low_outputs);
}

static bool bus_begin(struct emulator *emulator, bool reading) {
    struct oled_chip *chip = emulator->state;
    chip->phase = AWAITS_CONTROL;
    chip->reading = chip->dummy_read = reading;
    return !is_deaf(emulator) &&
           emulator_quirk(emulator, QUIRK_STATUS) < (reading ? STATUS_REFUSED : STATUS_MUTE);
}

static uint8_t i2c_read(struct emulator *emulator) {
    static const uint8_t numbers[] = {
        [CHIP_SSD1306] = 3, [CHIP_SSD1315] = 4, [CHIP_SSD1309] = 7, [CHIP_SH1106] = 8};
    struct oled_chip *chip = emulator->state;
    long status = emulator_quirk(emulator, QUIRK_STATUS);
    if (status == STATUS_FLOATING)
        return FLOATING;
    if (chip->chip != CHIP_SH1106 || !chip->selects_data)
        return (chip->registers.on ? 0 : STATUS_IS_OFF) |
               (status == STATUS_SIX ? 6 : numbers[chip->chip]);
    if (!chip->dummy_read)
        return oled_chip_give_data(chip);
    chip->dummy_read = false;
    return FLOATING;
}

static void take(struct emulator *emulator, bool is_data, uint8_t byte) {
    (is_data ? oled_chip_take_data : oled_chip_take_command)(emulator, byte);
}

static void i2c_write(struct emulator *emulator, uint8_t byte) {
    struct oled_chip *chip = emulator->state;
    if (chip->phase == AWAITS_CONTROL) {
        chip->selects_data = byte & CONTROL_DATA;
        chip->phase = byte & CONTROL_ONE ? TAKES_ONE : TAKES_ALL;
        return;
    }
    take(emulator, chip->selects_data, byte);
    if (chip->phase == TAKES_ONE)
        chip->phase = AWAITS_CONTROL;
}

static uint8_t bus_clock(struct emulator *emulator, uint8_t byte) {
    const struct oled_chip *chip = emulator->state;
    if (is_deaf(emulator))
        emulator_lose(emulator, "it came before the end of a reset");
    else if (emulator->setup->transport == TRANSPORT_SPI)
        take(emulator, !(emulator->low_outputs >> OUTPUT_DC & 1), byte);
    else if (chip->reading)
        return i2c_read(emulator);
    else
        i2c_write(emulator, byte);
    return FLOATING;
}

static void bus_end(struct emulator *emulator) {
    (void)emulator;
}

#define MODEL(chip)                                                                                \
    {                                                                                              \
        .state_size = sizeof(struct oled_chip), .quirks = QUIRKS(chip), .build = build,            \
        .power_on = power_on, .bus_begin = bus_begin, .bus_clock = bus_clock, .bus_end = bus_end,  \
        .outputs_changed = outputs_changed, .look = oled_chip_look,                                \
    }

const struct emulator_model ssd1306_emulator = MODEL("ssd1306");
const struct emulator_model sh1106_emulator = MODEL("sh1106");
