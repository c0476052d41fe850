/* An adapter and its emulator on a cable, with no daemon between them. */
#pragma once

#include <stdlib.h>

#include "daemon/config/config.h"
#include "protocols/core/emulation/cable.h"
#include "tests/support/script.h"

static struct script *script;
static struct emulator *chip;
static struct cable *cable;

static int chip_stop(void **state) {
    (void)state;
    if (!script)
        return 0;
    unsigned lost = chip->lost_bytes;
    cable_detach(cable, chip);
    emulator_free(chip);
    cable_free(cable);
    script_free(script);
    script = NULL;
    return lost ? -1 : 0;
}

static void chip_start(const char *section) {
    assert_int_equal(chip_stop(NULL), 0);
    script = script_new(section);
    const struct display_config *config = script->config->displays[0];
    chip = emulator_new(config->protocol, &config->setup, config->quirks);
    cable = cable_new(&config->setup, false, 0);
    cable_attach(cable, chip);
}

static enum transfer_result chip_transfer(const struct exchange *exchange, uint8_t *answer) {
    return cable_transfer(cable, chip->setup->address, exchange, answer);
}

static void chip_wait(usec_t duration) {
    cable_advance(cable, cable_now(cable) + duration);
}

static const struct glass *chip_glass(void) {
    static struct glass glass;
    emulator_look(chip, &glass);
    return &glass;
}

#define CHIP_TEST(test) cmocka_unit_test_teardown(test, chip_stop)
