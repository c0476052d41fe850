#include "tests/emulator/recorder.h"

#include "daemon/api/emulator_json.h"
#include "daemon/content/layout/reading.h"

/* Longer than a pause within a frame, and shorter than one between two. */
#define REST_TIME (5 * MSEC)

static void put_change(struct recorder *recorder, usec_t time) {
    const struct capabilities *capabilities = &recorder->emulator->capabilities;
    struct buffer *out = &recorder->changes;
    json_begin_object(out, NULL);
    json_put_seconds(out, "time", time);
    json_begin_array(out, "glass");
    for (unsigned line = 0; line < capabilities->line_count; line++) {
        char text[MAX_LINE_TEXT];
        frame_line_text(capabilities, &recorder->glass.frame, line, text);
        json_put_text(out, NULL, text);
    }
    json_end_array(out);
    json_put_integer(out, "brightness", recorder->glass.brightness);
    json_end_object(out);
}

static void put_picture(void *context) {
    struct recorder *recorder = context;
    json_begin_object(&recorder->pictures, NULL);
    json_put_seconds(&recorder->pictures, "time", clock_now() - REST_TIME);
    emulator_put_json(&recorder->pictures, recorder->emulator);
    json_end_object(&recorder->pictures);
}

void recorder_init(struct recorder *recorder, const struct emulator *emulator) {
    *recorder = (struct recorder){.emulator = emulator};
    timer_init(&recorder->rest, put_picture, recorder);
}

void recorder_clear(struct recorder *recorder) {
    timer_stop(&recorder->rest);
    buffer_free(&recorder->changes);
    buffer_free(&recorder->pictures);
}

void recorder_note_glass(struct recorder *recorder, usec_t time) {
    if (!recorder->changes.length)
        return;
    struct glass glass;
    emulator_look(recorder->emulator, &glass);
    if (glass.brightness == recorder->glass.brightness &&
        bitmap_equal(&glass.dots, &recorder->glass.dots) &&
        frame_equal(&recorder->emulator->capabilities, &glass.frame, &recorder->glass.frame))
        return;
    recorder->glass = glass;
    put_change(recorder, time);
}

void recorder_note_byte(struct recorder *recorder, usec_t time) {
    recorder_note_glass(recorder, time);
    if (recorder->pictures.length)
        timer_at(&recorder->rest, time + REST_TIME);
}

static void record_take(struct buffer *record, const char *key, struct buffer *out) {
    if (!record->length)
        json_begin_array(record, NULL);
    json_end_array(record);
    json_put_raw(out, key, record->data);
    buffer_free(record);
    json_begin_array(record, NULL);
}

void recorder_take_changes(struct recorder *recorder, struct buffer *out) {
    record_take(&recorder->changes, "changes", out);
    emulator_look(recorder->emulator, &recorder->glass);
}

void recorder_take_pictures(struct recorder *recorder, struct buffer *out) {
    record_take(&recorder->pictures, "pictures", out);
}
