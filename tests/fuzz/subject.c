#include "tests/fuzz/subject.h"

#include <string.h>

#include "daemon/api/frame_json.h"
#include "daemon/api/state_json.h"
#include "daemon/display/fleet.h"
#include "daemon/store/ledger.h"
#include "daemon/store/snapshot.h"

/* Beeps wait for each other, and each can last a minute. */
#define PATIENCE (MAX_ACTIONS * (60 * SECOND))
#define RECOVERY_LIMIT (120 * SECOND)

enum {
    MAX_COMMANDS = 256,
    MAX_EXCHANGES = 1000, /* of one job */
};

struct outcome {
    bool known;
    enum status status;
};

static struct {
    struct config *config;
    struct display *display;
    struct outcome outcomes[MAX_COMMANDS];
    size_t submitted, answered;
    bool ran_native;
} subject;

WRAPPED(dialog_judge);

enum verdict __wrap_dialog_judge(struct dialog *dialog, void *state) {
    require(dialog->step < MAX_EXCHANGES, "a job of kind %d does not end", dialog->job.kind);
    subject.ran_native |= dialog->job.kind == JOB_NATIVE;
    enum verdict verdict = __real_dialog_judge(dialog, state);
    require(verdict == VERDICT_OK || verdict == VERDICT_WAIT || dialog->problem.message[0],
            "a job of kind %d failed without a reason", dialog->job.kind);
    for (unsigned sensor = 0; sensor < MAX_SENSORS; sensor++)
        require(!(dialog->report.sensors >> sensor & 1) ||
                    __builtin_isfinite(dialog->report.readings[sensor]),
                "the reading of sensor %u is no number", sensor);
    return verdict;
}

bool subject_ran_native(void) {
    return subject.ran_native;
}

struct display *subject_start(struct config *config) {
    subject.config = config;
    fleet_configure(config);
    return subject.display = fleet_at(0);
}

void subject_stop(void) {
    fleet_free();
    require(subject.answered == subject.submitted, "%zu of %zu commands got a result",
            subject.answered, subject.submitted);
    ledger_free();
    config_free(subject.config);
    memset(&subject, 0, sizeof subject);
}

static void on_reply(void *context, const struct reply *reply) {
    struct outcome *outcome = context;
    require(!outcome->known, "a second result: %s", reply->json);
    *outcome = (struct outcome){true, reply->status};
    subject.answered++;
    require_json(reply->json, reply->length);
    require((reply->status == STATUS_ERROR) == (reply->code != PROBLEM_NONE),
            "status and code disagree: %s", reply->json);
}

static void describe(struct buffer *out) {
    const struct display *display = subject.display;
    snapshot_put_json(out, NULL, display);
    buffer_printf(out, " revision %llu, %zu waiting, %zu notifications",
                  (unsigned long long)display_revision(display), display_queue_depth(display),
                  content_notification_count(display_content(display)));
}

void subject_submit(const struct request *request) {
    AUTO_BUFFER before = {0};
    AUTO_BUFFER after = {0};
    require(subject.submitted < MAX_COMMANDS, "the target sends too many commands");
    struct outcome *outcome = &subject.outcomes[subject.submitted++];
    describe(&before);
    api_submit(subject.display, request, on_reply, outcome);
    if (!outcome->known || outcome->status != STATUS_ERROR)
        return;
    describe(&after);
    require(strcmp(before.data, after.data) == 0, "an error changed %s to %s", before.data,
            after.data);
}

static void await(bool (*condition)(void), usec_t limit, const char *what) {
    for (usec_t deadline = clock_now() + limit; !condition(); virtual_clock_step(deadline))
        require(clock_now() < deadline, "%s; the display's error is %s", what,
                display_is_online(subject.display) ? "none" : display_error(subject.display));
}

static bool has_all_results(void) {
    return subject.answered == subject.submitted;
}

static bool is_online(void) {
    return display_is_online(subject.display);
}

void subject_await_results(void) {
    await(has_all_results, PATIENCE, "a command gets no result");
}

void subject_await_online(void) {
    await(is_online, RECOVERY_LIMIT, "it does not come online");
}

static bool is_wire_quiet(void) {
    return !display_link_is_busy(subject.display);
}

void subject_await_quiet_wire(void) {
    await(is_wire_quiet, PATIENCE, "a job does not end");
}

static void check_report(void (*put)(struct buffer *out, const struct display *display)) {
    AUTO_BUFFER json = {0};
    json_begin_object(&json, NULL);
    put(&json, subject.display);
    json_end_object(&json);
    require_json(json.data, json.length);
}

void subject_check_reports(void) {
    check_report(state_put_display);
    check_report(frame_put_json);
}

/* At a brightness of 0, LEDs and OLEDs are switched off, and show nothing of what they hold. */
static bool is_rightly_dark(const struct emulator *emulator, const struct glass *glass) {
    struct bitmap dots = {.width = glass->dots.width, .height = glass->dots.height};
    struct frame blank;
    struct problem ignored;
    frame_clear(&blank);
    blank.dots = &dots;
    blank.blink = glass->frame.blink;
    return display_shown_settings(subject.display)->brightness == 0 && glass->brightness == 0 &&
           glass_shows(&emulator->capabilities, glass, &blank, &ignored);
}

void subject_check_glass(void) {
    struct glass glass;
    struct problem problem;
    fleet_wind_down();
    await(fleet_is_idle, RECOVERY_LIMIT, "it does not come to rest");
    const struct emulator *emulator = display_emulator(subject.display);
    emulator_look(emulator, &glass);
    require(emulator->lost_bytes == 0, "a byte was lost: %s", emulator->first_loss);
    require(is_online(), "it went offline: %s", display_error(subject.display));
    require(
        glass_shows(&emulator->capabilities, &glass, display_shown(subject.display), &problem) ||
            is_rightly_dark(emulator, &glass),
        "the glass differs: %s", problem.message);
}
