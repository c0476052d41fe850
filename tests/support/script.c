#include "tests/support/script.h"

#include <stdlib.h>

#include "daemon/base/buffer.h"
#include "daemon/base/clock.h"
#include "daemon/config/config.h"

static struct exchange parse_exchange(const char *text) {
    struct exchange exchange = {0};
    while (*(text += strspn(text, " "))) {
        if (*text == '|') {
            exchange_end_leg(&exchange);
            text++;
        } else if (*text == '\'') {
            for (text++; *text != '\''; text++)
                exchange.bytes[exchange.length++] = (uint8_t)*text;
            text++;
        } else {
            char *end;
            exchange.bytes[exchange.length++] = (uint8_t)strtoul(text, &end, 16);
            assert_int_equal(end - text, 2);
            text = end;
        }
    }
    return exchange;
}

static void add_hex(struct buffer *hex, const struct exchange *exchange) {
    for (size_t i = 0, leg = 0; i < exchange->length; i++) {
        bool ends_leg = leg < exchange->leg_count && exchange->legs[leg].end == i;
        leg += ends_leg;
        buffer_printf(hex, "%s%02X", ends_leg ? " | " : i ? " " : "", exchange->bytes[i]);
    }
}

struct script *script_new(const char *section) {
    struct script *script = must_allocate(sizeof *script);
    AUTO_FREE char *text = must_format("[display test]\n%s", section);
    struct problem problem;
    script->config = config_parse(text, strlen(text), "test.conf", false, &problem);
    if (!script->config) {
        fail_msg("%s", problem.message);
        return script;
    }
    const struct display_config *display = script->config->displays[0];
    assert_true(device_init(&script->device, display->protocol, &display->setup, &problem));
    display->protocol->forget(script->device.state);
    script->dialog.capabilities = &script->device.capabilities;
    frame_clear(&script->frame);
    script->settings = (struct settings){.power = true, .brightness = 100};
    return script;
}

static void free_arguments(struct script *script) {
    if (script->native)
        values_free(script->native->arguments, script->arguments);
}

void script_free(struct script *script) {
    free_arguments(script);
    device_clear(&script->device);
    config_free(script->config);
    free(script);
}

void script_begin(struct script *script, struct job job) {
    job.settings = job.settings ? job.settings : &script->settings;
    dialog_begin_job(&script->dialog, &job, &script->device.capabilities);
}

void script_draw(struct script *script) {
    script_begin(script, (struct job){.kind = JOB_DRAW, .frame = &script->frame});
}

void script_native(struct script *script, const char *name, const char *arguments) {
    const struct protocol *protocol = script->device.protocol;
    struct problem problem;
    free_arguments(script);
    const struct native *native = script->native = protocol_find_native(protocol, name);
    if (!native) {
        fail_msg("there is no native command %s", name);
        return;
    }
    struct value *values = script->arguments = values_new(native->arguments);
    if (!values_set_list(native->arguments, values, "argument", arguments, &problem) ||
        !values_check_required(native->arguments, values, &problem) ||
        (protocol->check_native &&
         !protocol->check_native(script->device.state, native, values, &problem)))
        fail_msg("%s", problem.message);
    script_begin(script, (struct job){.kind = JOB_NATIVE, .native = native, .arguments = values});
}

static bool plan(struct script *script, struct buffer *hex) {
    struct dialog *dialog = &script->dialog;
    dialog->now = clock_moment();
    dialog_begin_exchange(dialog);
    bool planned = script->device.protocol->plan(script->device.state, dialog);
    add_hex(hex, &dialog->exchange);
    return planned;
}

void script_sends(struct script *script, const char *bytes) {
    struct exchange expected = parse_exchange(bytes);
    AUTO_BUFFER expected_hex = {0};
    AUTO_BUFFER sent_hex = {0};
    add_hex(&expected_hex, &expected);
    if (!plan(script, &sent_hex))
        fail_msg("the job ended before it sent %s", bytes);
    assert_string_equal(buffer_text(&sent_hex), buffer_text(&expected_hex));
}

void script_ends(struct script *script) {
    AUTO_BUFFER sent_hex = {0};
    if (plan(script, &sent_hex))
        fail_msg("the job went on to send \"%s\"", buffer_text(&sent_hex));
}

static void feed(struct script *script, const char *bytes) {
    struct exchange input = parse_exchange(bytes);
    dialog_feed(&script->dialog, input.bytes, input.length);
}

/* Treats what is left of the input as a port does. */
static enum verdict judge(struct script *script, bool expired) {
    struct dialog *dialog = &script->dialog;
    dialog->now = clock_moment();
    dialog->expired = expired;
    enum verdict verdict = dialog_judge(dialog, script->device.state);
    bool on_bus = script->config->displays[0]->setup.transport != TRANSPORT_SERIAL;
    if (on_bus || (verdict == VERDICT_WAIT ? expired : verdict != VERDICT_OK))
        dialog->input_length = 0;
    if (verdict == VERDICT_OK && dialog->input_length)
        return script_overhears(script, "");
    return verdict;
}

enum verdict script_hears(struct script *script, const char *bytes) {
    feed(script, bytes);
    return judge(script, script->config->displays[0]->setup.transport != TRANSPORT_SERIAL);
}

enum verdict script_expires(struct script *script) {
    return judge(script, true);
}

enum verdict script_overhears(struct script *script, const char *bytes) {
    feed(script, bytes);
    return device_overhear(&script->device, &script->dialog);
}
