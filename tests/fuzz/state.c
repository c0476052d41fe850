/* After the bytes of a variant, an input is the stored state file. */
#include <string.h>

#include "daemon/store/deadlines.h"
#include "daemon/store/merge.h"
#include "daemon/store/snapshot.h"
#include "daemon/store/state_file.h"
#include "tests/fuzz/subject.h"

enum { CLOCK_JUMP = 3600 /* seconds */ };

static void restore(const cJSON *snapshot, struct display *display) {
    snapshot_restore(snapshot, display);
    virtual_clock_set_wall(clock_moment().wall / (int64_t)SECOND + CLOCK_JUMP);
    snapshot_correct(display);
    AUTO_JSON *merged = snapshot_take(display);
    merge_snapshots(merged, snapshot);
    deadlines_correct(merged);
    snapshot_restore(merged, display);
}

/* What the daemon stores, it must restore without a loss. */
static void check_round_trip(const struct buffer *stored, struct input variant) {
    AUTO_BUFFER again = {0};
    struct problem problem;
    AUTO_JSON *snapshot = json_parse(stored->data, MAX_NESTING, &problem);
    struct display *display = subject_start(variant_choose(NULL, &variant));
    snapshot_restore(snapshot, display);
    snapshot_put_json(&again, NULL, display);
    /* Times are stored to the millisecond, so one that is about to end may have ended. */
    require(strstr(stored->data, "\"ends\"") || strstr(stored->data, "\"expires\"") ||
                strcmp(stored->data, again.data) == 0,
            "%s came back as %s", stored->data, again.data);
    anchors_forget(NULL);
    subject_stop();
}

static void run(struct input *input) {
    AUTO_BUFFER stored = {0};
    struct input variant = input_take(input, 1 + VARIANT_BYTES), choice = variant;
    scratch_write("state.json", *input);
    AUTO_JSON *displays = state_file_read(scratch_folder(), &(uint64_t){0});
    if (!displays || !displays->child)
        return;
    struct display *display = subject_start(variant_choose(NULL, &choice));
    restore(displays->child, display);
    snapshot_put_json(&stored, NULL, display);
    require_json(stored.data, stored.length);
    subject_await_online();
    subject_check_reports();
    subject_check_glass();
    anchors_forget(NULL);
    subject_stop();
    check_round_trip(&stored, variant);
}

static void sow(void) {
    static const char *const snapshots[] = {
        "\"settings\":{\"brightness\":40,\"power\":true,\"contrast\":5,\"leds\":{\"1\":true}},"
        "\"screens\":[{\"screen\":\"main\",\"text\":\"12\",\"line2\":{\"bar\":5},\"blink\":true},"
        "{\"screen\":\"b\",\"line1\":{\"value\":1.5,\"suffix\":\"C\"},\"priority\":1,\"dwell\":2}],"
        "\"ledger\":[\"1f:2e\"]",
        "\"screens\":[{\"screen\":\"a\",\"ttl\":9000,\"expires\":\"2026-03-29T02:30:00.500Z\","
        "\"line1\":{\"countdown\":60,\"ends\":\"2026-03-29T01:00:00.123Z\"}}],"
        "\"uptimes\":{\"a\":{\"line1\":{\"boot\":\"\",\"uptime\":1050.5,\"at_most\":true}}}",
        "\"screens\":[{\"screen\":\"a\",\"text\":[\"1\",\"\"],\"size\":\"auto\",\"line1\":{"
        "\"size\":2,"
        "\"text\":[{\"icon\":\"bell\"},{\"fill\":\".\"},{\"bar\":5},\"x\"]}}]",
        "\"screens\":[{\"screen\":\"a\",\"line1\":[{\"countdown\":\"2026-03-29T03:00+02:00\"},"
        "{\"countdown\":60,\"ends\":\"2026-03-29T01:00:00.123Z\"}]}],"
        "\"uptimes\":{\"a\":{\"line1.1\":{\"boot\":\"\",\"uptime\":1050.5}}}",
    };
    for (size_t i = 0; i < COUNT_OF(snapshots); i++) {
        AUTO_FREE char *file =
            must_format("{\"version\":1,\"displays\":{\"fuzzed\":{%s}}}", snapshots[i]);
        variant_sow(file);
    }
}

const struct target state_target = {"state", run, sow};
