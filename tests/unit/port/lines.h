/* Every serial protocol on a line with quirks, as the display "d". One program includes it once. */
#pragma once

#include "daemon/port/wire.h"
#include "protocols/registry.h"
#include "tests/support/world.h"

#define SLAVE "[display s%u]\nprotocol = mca2x16\nport = emulator\naddress = %u\nline1 = 7seg 3\n"

static const struct protocol *protocol;

static inline void set_line(const char *display, struct cable_quirks quirks) {
    cable_set_quirks(world_cable(display), &quirks);
}

static inline void build_on_line(struct cable_quirks quirks, const char *more) {
    world_build("[display d]\nprotocol = %s\nport = emulator\n%s\n%s", protocol->name,
                protocol->example, more);
    set_line("d", quirks);
}

static inline const struct traffic *traffic_of(const char *display) {
    return display_traffic(world_display(display));
}

static inline struct wire *wire_of(const char *display) {
    return display_link(world_display(display))->owner;
}

static inline usec_t time_to_show(const char *display, unsigned number) {
    AUTO_FREE char *text = must_format("%u", number);
    const struct outcome *outcome = world_do(display, "{'text': '%s'}", text);
    assert_contains(world_line(display, 1), text);
    return outcome->known_at - outcome->sent_at;
}

/* Text, readings and a minute of polls, without one retry or a key that nobody pressed. */
static inline void assert_steady(const char *display) {
    const struct capabilities *capabilities = display_capabilities(world_display(display));
    uint64_t retries = traffic_of(display)->retries;
    for (unsigned number = 100; number < 104; number++)
        time_to_show(display, number);
    if (capabilities->sensor_count)
        world_do(display, "{'read': '%s'}", capabilities->sensors[0].name);
    world_run(61 * SECOND);
    assert_true(display_is_online(world_display(display)));
    assert_int_equal(traffic_of(display)->retries, retries);
    assert_string_equal(world_take_keys(display), "");
}

static inline int run_on_each_serial_protocol(const struct CMUnitTest *tests, size_t count) {
    int failures = 0;
    for (size_t i = 0; (protocol = protocols[i]); i++) {
        if (!(protocol->wiring.transports & 1 << TRANSPORT_SERIAL))
            continue;
        print_message("%s\n", protocol->name);
        failures += _cmocka_run_group_tests(protocol->name, tests, count, NULL, NULL);
    }
    return failures;
}
