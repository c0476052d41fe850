/*
 * After the bytes of a variant, each line of an input is a request: one byte for the time that
 * passes afterwards, and then `PAYLOAD` or `/KEY PAYLOAD`.
 */
#include <string.h>

#include "protocols/registry.h"
#include "tests/fuzz/native_json.h"
#include "tests/fuzz/subject.h"

enum { MAX_REQUESTS = 40, REPLAYED = 0x80 };

static void submit_line(struct input line) {
    static const usec_t pauses[] = {0, MSEC, 40 * MSEC, 700 * MSEC};
    AUTO_BUFFER key = {0};
    uint8_t manner = input_byte(&line);
    if (line.length && line.bytes[0] == '/') {
        input_byte(&line);
        struct input word = input_until(&line, " ");
        buffer_add(&key, word.bytes, word.length);
    }
    subject_submit(&(struct request){.key = key.data,
                                     .payload = line.bytes,
                                     .length = line.length,
                                     .state_only = manner & REPLAYED});
    virtual_clock_run(pauses[manner % COUNT_OF(pauses)]);
}

static void run(struct input *input) {
    subject_start(variant_choose(NULL, input));
    subject_await_online();
    for (unsigned count = 0; input->length && count < MAX_REQUESTS; count++)
        submit_line(input_until(input, "\n"));
    subject_await_results();
    subject_check_reports();
    if (!subject_ran_native())
        subject_check_glass();
    subject_stop();
}

static void sow_natives(int index, const struct native *natives) {
    for (const struct native *native = natives; native && native->name; native++) {
        AUTO_BUFFER json = {0};
        native_json_write(&json, native, &(struct input){(const uint8_t *)"", 0});
        seed_save("%c%c%c%c0%s\n0/text 1", index, 0, 0, 0, json.data);
    }
}

static void sow(void) {
    static const char *const seeds[] = {
        "3{\"id\":7,\"text\":\"K\\u00fcche 21.5°C\\nline "
        "two\",\"align\":\"center\",\"blink\":true}",
        "0/brightness 0\n0/text 8",
        "0/brightness 50%\n1/power off\n2/leds/1 on\n0/outputs {\"1\":true}\n0/contrast 9",
        "3{\"screen\":\"a\",\"line1\":{\"value\":-2.46,\"decimals\":1,\"suffix\":\"C\"},\"ttl\":0."
        "5}\n"
        "2{\"line2\":{\"bar\":42},\"priority\":1,\"dwell\":0.1}\n0{\"screen\":\"a\",\"remove\":1}",
        "3{\"line1\":{\"clock\":\"%H:%M:%S\"}}\n3{\"line1\":{\"countdown\":1}}\n"
        "1{\"line1\":{\"segments\":[119,5]}}\n"
        "1{\"line2\":{\"graphs\":[{\"channel\":0,\"suffix\":\"voltage\"}]}}",
        "2{\"notify\":{\"text\":\"A text that is too long, so it scrolls\",\"overflow\":\"scroll\","
        "\"name\":\"n\",\"duration\":0.5}}\n3/dismiss n\n0plain\n0\"12:34\"",
        "0/text a\\nb|c\n0/notify {'text': 1}\n0/line1/value 1,234\n"
        "0{\"line1\":{\"value\":null,\"suffix\":\"C\\u0000\"},\"line2\":{\"bar\":104}}",
        "0/text 1\n0{\"screen\":\"a\",\"text\":2,\"priority\":-1,\"show\":\"a\"}\n1/show next\n"
        "2/show previous\n1/notify 3\n3{\"notify\":{\"text\":4,\"priority\":1}}",
        "1/color #f80\n1/color 1, 2,3\n2{\"color\":\"#000000\"}\n0/power lit",
        "3{\"text\":\"1\",\"test\":true}\n3/notify 2\n3/power off\n3\n1/test false\n0/test",
        "3{\"line1\":[\"Living room "
        "\",{\"icon\":\"sun\"},{\"fill\":\".\"},{\"value\":1.5},{\"bar\":9}]}\n"
        "3{\"line1\":{\"text\":[{\"clock\":\"%M:%S\"}],\"size\":2,\"overflow\":\"clip\"}}\n"
        "1{\"line1\":null,\"size\":\"auto\"}\n2{\"text\":[-1.5,[{\"countdown\":\"2026-03-29T04:"
        "00\"},7]]}",
        "0{\"beep\":{\"frequency\":2000,\"duration\":0.1}}\n0/read light\n0/brightness auto",
    };
    for (size_t i = 0; i < COUNT_OF(seeds); i++)
        variant_sow(seeds[i]);
    for (int i = 0; protocols[i]; i++)
        sow_natives(i, protocols[i]->natives);
}

const struct target commands_target = {"commands", run, sow};
