#include "tests/emulator/fake_pair.h"

#include <unistd.h>

#include "tests/emulator/fake_pins.h"

enum { DATA_CLOCKS = 8, ACKNOWLEDGE_CLOCK = 9 };
enum { COMMAND_KIND = 0xC3, READ_COMMAND = 0x42 };

static char *line_file(const struct fake_pair *pair, const char *chip, bool clk,
                       const char *suffix) {
    const struct gpio_pair *lines = &pair->emulator->capabilities.gpios.pair;
    return must_format("%s.%u%s", chip, clk ? lines->clk : lines->dio, suffix);
}

bool fake_pair_plug(struct fake_pair *pair, struct emulated_port *port, const char *chip,
                    const char *socket) {
    *pair = (struct fake_pair){.port = port};
    LIST_FOR_EACH (struct unit, unit, &port->units)
        pair->emulator = unit->emulator;
    fake_pair_unplug(pair, chip);
    for (int clk = 0; clk < 2; clk++) {
        AUTO_FREE char *line = line_file(pair, chip, clk, "");
        AUTO_FREE char *link = line_file(pair, chip, clk, ".socket");
        AUTO_FREE char *mark = line_file(pair, chip, clk, ".drain");
        if (symlink(socket, link) < 0 || !fake_file_create(mark) || !fake_file_create(line))
            return false;
    }
    return true;
}

void fake_pair_unplug(struct fake_pair *pair, const char *chip) {
    static const char *const suffixes[] = {"", ".socket", ".drain"};
    for (size_t i = 0; pair->emulator && i < 2 * COUNT_OF(suffixes); i++) {
        AUTO_FREE char *file = line_file(pair, chip, i % 2, suffixes[i / 2]);
        unlink(file);
    }
}

static bool dio_is_high(const struct fake_pair *pair) {
    return !pair->dio_low && !pair->holding;
}

/* A stop or a start takes one clock of its own. */
static void frame_change(struct fake_pair *pair, bool starts) {
    struct cable *cable = pair->port->cable;
    if (pair->selected && pair->clocks > 1)
        emulator_lose(pair->emulator, "a start or a stop came inside a byte");
    cable_bus_end(cable);
    pair->selected = starts && cable_bus_begin(cable, UNADDRESSED, false);
    pair->clocks = pair->count = pair->byte = 0;
    pair->sending = false;
}

static void clock_rise(struct fake_pair *pair) {
    if (pair->clocks < DATA_CLOCKS && !pair->sending)
        pair->byte |= dio_is_high(pair) << pair->clocks;
    pair->clocks++;
}

static void byte_end(struct fake_pair *pair) {
    struct cable *cable = pair->port->cable;
    pair->sending = pair->count++ == 0 && (pair->byte & COMMAND_KIND) == READ_COMMAND;
    if (pair->sending)
        cable_bus_turn(cable);
    pair->byte = pair->sending ? cable_bus_clock(cable, 0) : 0;
    pair->clocks = 0;
}

/* The chip changes DIO only now. */
static void clock_fall(struct fake_pair *pair) {
    if (pair->clocks == ACKNOWLEDGE_CLOCK)
        byte_end(pair);
    else if (pair->clocks == DATA_CLOCKS && !pair->sending)
        cable_bus_clock(pair->port->cable, pair->byte);
    pair->holding =
        pair->clocks == DATA_CLOCKS || (pair->sending && !(pair->byte >> pair->clocks & 1));
}

static void edge_time(struct fake_pair *pair, usec_t now) {
    if (now - pair->edge_at < SECOND / 2 / pair->port->config->setup.baud) {
        pair->port->line_fault = "an edge came before the last had settled";
        emulator_lose(pair->emulator, pair->port->line_fault);
    }
    pair->edge_at = now;
}

static void line_set(struct fake_pair *pair, bool clk, bool high, usec_t now) {
    bool *low = clk ? &pair->clk_low : &pair->dio_low, dio_was_high = dio_is_high(pair);
    if (*low != high)
        return;
    *low = !high;
    edge_time(pair, now);
    if (clk && pair->selected)
        (high ? clock_rise : clock_fall)(pair);
    else if (!clk && !pair->clk_low && dio_is_high(pair) != dio_was_high)
        frame_change(pair, dio_was_high);
}

void fake_pair_call(struct fake_pair *pair, struct bus_call *call) {
    bool clk = call->line == pair->emulator->capabilities.gpios.pair.clk;
    if (!pair->emulator->powered)
        pair->selected = pair->holding = false;
    if (call->reading)
        call->high = clk ? !pair->clk_low : dio_is_high(pair);
    else
        line_set(pair, clk, call->high, call->made_at);
}
