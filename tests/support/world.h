/*
 * The daemon without its front ends, on a virtual clock: config, API, displays, ports and
 * emulators. There is one world at a time. Displays are named; all have `port = emulator`.
 */
#pragma once

#include "daemon/api/api.h"
#include "daemon/api/json_reader.h"
#include "daemon/display/events.h"
#include "protocols/core/emulation/cable.h"
#include "tests/support/check.h"
#include "tests/support/virtual_clock.h"

/* Starts, and runs until every display is online. */
void world_start(const char *config_format, ...) PRINTF_LIKE(1);
/* The same, but lets no time pass. WORLD_LOG=1 in the environment prints the log and the bytes. */
void world_build(const char *config_format, ...) PRINTF_LIKE(1);
void world_reload(const char *config_format, ...) PRINTF_LIKE(1);
/* A cmocka teardown. Fails if an emulator lost a byte, or a command has no result. */
int world_stop(void **state);
#define WORLD_TEST(test, setup) cmocka_unit_test_setup_teardown(test, setup, world_stop)
/* For a test that has damaged the wire on purpose. */
void world_forgive_losses(void);

void world_run(usec_t duration);
/* Runs until the condition holds, and fails if it does not within `limit`. */
#define WORLD_UNTIL(condition, limit)                                                              \
    for (usec_t world_deadline = clock_now() + (limit); !(condition);)                             \
    world_step(world_deadline, #condition, __FILE__, __LINE__)
void world_step(usec_t deadline, const char *condition, const char *file, int line);

/* A command's result, which lasts as long as the world. */
struct outcome {
    bool known;
    usec_t sent_at, known_at;
    cJSON *json;
    const char *status;
    const char *code, *message; /* "" without an error */
    const cJSON *data;
};

/* A JSON command, with ' for ". `world_post` returns at once, `world_send` with the result. */
const struct outcome *world_post(const char *display, const char *format, ...) PRINTF_LIKE(2);
const struct outcome *world_send(const char *display, const char *format, ...) PRINTF_LIKE(2);
/* `world_send`, and the status must be "done". */
const struct outcome *world_do(const char *display, const char *format, ...) PRINTF_LIKE(2);
const struct outcome *world_request(const char *display, const struct request *request);
double outcome_number(const struct outcome *outcome, const char *data_key);
const char *outcome_text(const struct outcome *outcome, const char *data_key);

struct display *world_display(const char *display);
struct emulator *world_emulator(const char *display);
struct cable *world_cable(const char *display);
/* As `emulator_poke` takes it, with ' for ". */
void world_poke(const char *display, const char *format, ...) PRINTF_LIKE(2);
/* Pulls the cable or puts it back. The device keeps its power. */
void world_plug(const char *display, bool plugged);

/* What these return lasts until the next call of the same function. */
const struct glass *world_glass(const char *display);
/* Whether that glass has the same cells and dots now. */
bool world_glass_is(const char *display, const struct glass *earlier);
/* Lines count from 1. Dots read as the daemon's frame if they are its own, and else as "?". */
const char *world_line(const char *display, unsigned line);
double world_detail(const char *display, const char *name);
/* Whether the display is online and the glass shows what the daemon says it does. */
bool world_in_step(const char *display);
/* The bytes that reached the device's wire since the last call, in hex: "1B 33 00 7E". */
const char *world_take_sent(const char *display);
/* The key events since the last call: "pin0:press pin0:release". */
const char *world_take_keys(const char *display);
/* The same of notifications: "door:shown :ended". */
const char *world_take_notifications(const char *display);
/* How many events of a kind there have been. */
unsigned world_event_count(const char *display, enum event_kind kind);
/* How many log lines hold this text. */
unsigned world_log_count(const char *text);
