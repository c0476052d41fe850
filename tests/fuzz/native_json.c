#include "tests/fuzz/native_json.h"

#include "daemon/api/json_writer.h"

enum { UNBOUNDED_LENGTH = 300 };

static void put_choice(struct buffer *out, const struct param *param, struct input *input) {
    size_t count = 0;
    while (param->choices[count])
        count++;
    json_put_text(out, param->name, param->choices[input_below(input, count)]);
}

/* A few bytes that repeat, so that a short input can give the longest block. */
static void put_block(struct buffer *out, const struct param *param, struct input *input) {
    AUTO_BUFFER block = {0};
    size_t length =
        (size_t)input_between(input, param->min, param->max ? param->max : UNBOUNDED_LENGTH, true);
    struct input motif = input_take(input, input_byte(input));
    for (size_t i = 0; i < length; i++)
        buffer_printf(&block, param->type == PARAM_BYTES ? "%02X" : "%c",
                      motif.length ? motif.bytes[i % motif.length] : '1');
    json_put_text(out, param->name, buffer_text(&block));
}

static void put_argument(struct buffer *out, const struct param *param, struct input *input) {
    bool whole = param->type == PARAM_INTEGER;
    if (whole || param->type == PARAM_NUMBER)
        json_put_number(out, param->name, input_between(input, param->min, param->max, whole));
    else if (param->type == PARAM_BOOLEAN)
        json_put_boolean(out, param->name, input_below(input, 2));
    else if (param->type == PARAM_CHOICE)
        put_choice(out, param, input);
    else
        put_block(out, param, input);
}

void native_json_write(struct buffer *out, const struct native *native, struct input *input) {
    json_begin_object(out, NULL);
    json_begin_object(out, "native");
    json_put_text(out, "command", native->name);
    for (const struct param *param = native->arguments; param && param->name; param++)
        if (param->required || input_below(input, 2) == 0)
            put_argument(out, param, input);
    json_end_object(out);
    json_end_object(out);
}
