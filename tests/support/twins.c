#include "tests/support/twins.h"

#include <string.h>

void twins_start(const struct protocol *protocol, const char *hardware, const char *more) {
    const char *port = strstr(hardware, "port =") ? "" : "port = emulator\n";
    AUTO_FREE char *both = must_format("protocol = %s\n%s%s\n", protocol->name, port, hardware);
    world_start("[display " TESTED "]\n%s%s\n[display " TWIN "]\n%ssensors = none\n", both, more,
                both);
}

const struct capabilities *twins_capabilities(void) {
    return display_capabilities(world_display(TESTED));
}

void twins_post(const char *command) {
    world_post(TESTED, "%s", command);
    world_post(TWIN, "%s", command);
}

void twins_do(const char *command) {
    world_do(TWIN, "%s", command);
    world_do(TESTED, "%s", command);
}

static bool matches_twin(struct problem *why) {
    const struct capabilities *capabilities = twins_capabilities();
    struct glass twin = *world_glass(TWIN);
    const struct glass *glass = world_glass(TESTED);
    twin.frame.dots = &twin.dots;
    if (!glass_shows(capabilities, glass, &twin.frame, why))
        return false;
    if ((capabilities->dimmable || capabilities->backlight) && glass->brightness != twin.brightness)
        return problem_invalid(why, "brightness %u, not %u", glass->brightness, twin.brightness);
    if (memcmp(glass->switches, twin.switches, sizeof twin.switches) != 0)
        return problem_invalid(why, "other switches are on");
    return (world_in_step(TESTED) && world_in_step(TWIN)) ||
           problem_invalid(why, "it is offline, or not what it says it shows");
}

void twins_await_match(usec_t limit, const char *after) {
    struct problem why;
    for (usec_t deadline = clock_now() + limit; !matches_twin(&why); world_run(MAX(limit / 100, 1)))
        if (clock_now() >= deadline)
            fail_msg("%.1f s after %s: %s", (double)limit / SECOND, after, why.message);
}

usec_t twins_healing_limit(void) {
    return twins_capabilities()->refresh_interval + 10 * SECOND;
}
