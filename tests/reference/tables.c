/* Prints the tables of config keys, options, quirks and native commands as JSON. */
#include <stdio.h>

#include "daemon/api/json_writer.h"
#include "daemon/config/config.h"
#include "protocols/core/emulation/emulator.h"
#include "protocols/registry.h"

static const char *const type_names[] = {
    [PARAM_INTEGER] = "integer", [PARAM_NUMBER] = "number", [PARAM_BOOLEAN] = "boolean",
    [PARAM_CHOICE] = "choice",   [PARAM_TEXT] = "text",     [PARAM_BYTES] = "bytes",
    [PARAM_FILE] = "file",
};

static void put_params(struct buffer *out, const struct param *table) {
    for (const struct param *param = table; param && param->name; param++) {
        json_begin_object(out, NULL);
        json_put_text(out, "name", param->name);
        json_put_text(out, "type", type_names[param->type]);
        json_put_number(out, "min", param->min);
        json_put_number(out, "max", param->max);
        json_begin_array(out, "choices");
        for (const char *const *choice = param->choices; choice && *choice; choice++)
            json_put_text(out, NULL, *choice);
        json_end_array(out);
        json_put_text(out, "fallback", param->fallback);
        json_put_text(out, "implied", param->implied);
        json_put_boolean(out, "required", param->required);
        json_put_text(out, "help", param->help);
        json_end_object(out);
    }
}

static void put_table(struct buffer *out, const char *key, const struct param *table) {
    json_begin_array(out, key);
    put_params(out, table);
    json_end_array(out);
}

static void put_sections(struct buffer *out) {
    json_begin_object(out, "sections");
    for (size_t kind = 0; section_kinds[kind]; kind++) {
        json_begin_array(out, section_kinds[kind]);
        for (size_t i = 0; i < COUNT_OF(section_tables[kind]); i++)
            put_params(out, section_tables[kind][i]);
        json_end_array(out);
    }
    json_end_object(out);
}

static void put_wiring(struct buffer *out, const struct wiring *wiring) {
    json_begin_array(out, "bauds");
    for (const unsigned *baud = wiring->bauds; baud && *baud; baud++)
        json_put_integer(out, NULL, *baud);
    json_end_array(out);
    json_put_boolean(out, "i2c", wiring->transports & 1 << TRANSPORT_I2C);
    json_put_integer(out, "clock_usual", wiring->bus_clock_usual);
    json_put_integer(out, "clock_min", MAX(wiring->bus_clock_min, 1));
    json_put_integer(out, "clock_max", wiring->bus_clock);
    json_put_integer(out, "address_min", wiring->address_min);
    json_put_integer(out, "address_max", wiring->address_max);
    json_put_integer(out, "address_default", wiring->address_default);
}

/* Siblings share one table, which the page of the first describes. */
static const char *first_with_options(const struct param *options) {
    const struct protocol *const *protocol = protocols;
    while ((*protocol)->options != options)
        protocol++;
    return (*protocol)->name;
}

static const char *first_with_quirks(const struct param *quirks) {
    const struct protocol *const *protocol = protocols;
    while ((*protocol)->emulator->quirks != quirks)
        protocol++;
    return (*protocol)->name;
}

static void put_protocol(struct buffer *out, const struct protocol *protocol) {
    json_begin_object(out, protocol->name);
    json_put_text(out, "example", protocol->example ? protocol->example : "");
    put_wiring(out, &protocol->wiring);
    put_table(out, "options", protocol->options);
    json_put_text(out, "options_of", first_with_options(protocol->options));
    put_table(out, "quirks", protocol->emulator->quirks);
    json_put_text(out, "quirks_of", first_with_quirks(protocol->emulator->quirks));
    json_begin_array(out, "natives");
    for (const struct native *native = protocol->natives; native && native->name; native++)
        json_put_text(out, NULL, native->name);
    json_end_array(out);
    json_end_object(out);
}

int main(void) {
    AUTO_BUFFER out = {0};
    json_begin_object(&out, NULL);
    put_sections(&out);
    json_begin_object(&out, "protocols");
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++)
        put_protocol(&out, *protocol);
    json_end_object(&out);
    json_end_object(&out);
    return puts(out.data) < 0;
}
