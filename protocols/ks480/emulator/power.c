/* How the emulated chip starts, and when it next acts by itself. */
#include <string.h>

#include "protocols/ks480/emulator/state.h"

#define BOOT_TIME (20 * MSEC)

bool ks480_chip_is_inside_transfer(const struct chip_memory *memory) {
    return memory->phase == PHASE_COMMAND || memory->phase == PHASE_STATUS;
}

static bool moves_by_itself(const struct chip_memory *memory) {
    bool moves =
        memory->scroll_window.count || memory->rtc_flags & (RTC_EVENT | RTC_DATE | RTC_TIME);
    for (size_t object = 0; object < memory->object_count; object++)
        moves = moves || memory->objects[object].attribute != CHIP_STATIC;
    return moves;
}

/* Events that nobody can see are made up for later, so that an idle chip wakes nobody. */
void ks480_chip_schedule(struct emulator *emulator) {
    const struct chip_memory *memory = memory_of(emulator);
    if (ks480_chip_is_inside_transfer(memory))
        emulator->wake_at = memory->watchdog_at;
    else
        emulator->wake_at = moves_by_itself(memory) ? MAX(memory->tick_at, emulator->now) : NEVER;
}

void ks480_chip_power_on(struct emulator *emulator) {
    struct chip_memory *memory = memory_of(emulator);
    *memory = (struct chip_memory){
        .tick_at = emulator->now + CHIP_TICK,
        .test_leds = true,
        .lcd_on = emulator_quirk(emulator, QUIRK_LCD_AT_RESET),
    };
    if (emulator_quirk(emulator, QUIRK_CLOCK) == CLOCK_STARTS_IN_2001) {
        memcpy(memory->time, BYTES(1, 1, 1, 1));
        memory->rtc_flags = RTC_ON;
    }
    emulator->event_pin = false;
    emulator_work(emulator, BOOT_TIME);
    ks480_chip_schedule(emulator);
}

void ks480_chip_reset(struct emulator *emulator) {
    ((struct chip *)emulator->state)->restarts++;
    ks480_chip_power_on(emulator);
}
