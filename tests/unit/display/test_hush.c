/* Before a reload, every protocol's buzzer is turned off on the displays that are to go. */
#include "daemon/display/fleet.h"
#include "protocols/registry.h"
#include "tests/support/world.h"

#define SECTION "[display %s]\nprotocol = %s\nport = emulator\n%s\n"
#define LONG_BEEP "{'beep':{'duration':5}}"

static void hush_after(usec_t delay, const struct config *next) {
    for (int i = 0; i < 2; i++)
        world_post("goes", LONG_BEEP);
    world_run(delay);
    WORLD_UNTIL(fleet_hush(next), SECOND);
    assert_int_equal(world_detail("goes", "buzzer"), 0);
    world_run(100 * MSEC);
    assert_int_equal(world_detail("goes", "buzzer"), 0);
}

/* As after a reload that has failed. */
static void let_the_held_beep_sound(void) {
    fleet_unhush();
    WORLD_UNTIL(world_detail("goes", "buzzer") > 0, SECOND);
    world_run(12 * SECOND);
}

static void hush_at_any_moment(const struct config *next) {
    for (usec_t delay = 0; delay < 12 * MSEC; delay += MSEC) {
        world_do("stays", LONG_BEEP);
        hush_after(delay, next);
        assert_true(world_detail("stays", "buzzer") > 0);
        let_the_held_beep_sound();
    }
}

static void only_the_displays_that_go_are_silenced(void **state) {
    unsigned buzzers = 0;
    for (const struct protocol *const *each = protocols; *each; each++) {
        const char *example = (*each)->example ? (*each)->example : "";
        AUTO_FREE char *stays = must_format(SECTION, "stays", (*each)->name, example);
        struct problem problem;
        struct config *next = config_parse(stays, strlen(stays), "test.conf", false, &problem);
        world_start("%s" SECTION, stays, "goes", (*each)->name, example);
        if (display_capabilities(world_display("goes"))->beep_max) {
            hush_at_any_moment(next);
            buzzers++;
        }
        config_free(next);
        assert_int_equal(world_stop(state), 0);
    }
    assert_true(buzzers > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(only_the_displays_that_go_are_silenced, world_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
