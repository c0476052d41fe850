#include "daemon/probe/proposal.h"

#include <string.h>

/* A serial device is addressed by its switches, and an I2C chip by its data sheet. */
static void write_address(struct buffer *out, const struct candidate *candidate) {
    if (candidate->protocol->wiring.transports & 1 << TRANSPORT_SERIAL)
        buffer_printf(out, "%d", candidate->address);
    else
        buffer_printf(out, "0x%02X", candidate->address);
}

static void write_wiring(struct buffer *out, const struct candidate *candidate) {
    const unsigned *bauds = candidate->protocol->wiring.bauds;
    if (candidate->baud)
        buffer_printf(out, "baud = %u\n", candidate->baud);
    else if (bauds)
        buffer_printf(out, "baud = %u ; check: the rate that is set on the server\n", bauds[0]);
    if (candidate->address != UNADDRESSED) {
        buffer_add_text(out, "address = ");
        write_address(out, candidate);
        buffer_add_text(out, "\n");
    }
    if (candidate->echo)
        buffer_add_text(out, "echo = true\n");
}

static void write_told(struct buffer *out, const struct fields *options) {
    for (const struct field *field = options->items; field < options->items + options->count;
         field++) {
        if (field->type == FIELD_TEXT)
            buffer_printf(out, "%s = %s\n", field->name, options->storage + field->offset);
        else
            buffer_printf(out, "%s = %g\n", field->name, field->number);
    }
}

static void write_guesses(struct buffer *out, const struct finding *finding) {
    for (const char *line = finding->candidate.protocol->guesses; line && *line;) {
        size_t length = strcspn(line, "\n");
        AUTO_FREE char *key = must_format("%.*s", (int)strcspn(line, " ="), line);
        if (!fields_find(&finding->options, key))
            buffer_printf(out, "%.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

static void write_name(struct buffer *out, const struct candidate *candidate) {
    buffer_add_text(out, candidate->protocol->name);
    if (candidate->address != UNADDRESSED) {
        buffer_add_text(out, "_");
        write_address(out, candidate);
    }
}

void proposal_write(struct buffer *out, const struct finding *finding, const char *port) {
    const struct candidate *candidate = &finding->candidate;
    AUTO_BUFFER name = {0};
    write_name(&name, candidate);
    if (finding->doubt[0])
        buffer_printf(out, "; check: %s\n", finding->doubt);
    buffer_printf(out, "[display %s]\nprotocol = %s\nport = %s\n", name.data,
                  candidate->protocol->name, port);
    write_wiring(out, candidate);
    write_told(out, &finding->options);
    write_guesses(out, finding);
    buffer_printf(out,
                  "; Once displayd runs, a test pattern shows whether this section is right:\n"
                  "; curl -d true http://127.0.0.1:8470/api/v1/displays/%s/test\n",
                  name.data);
}

struct config *proposal_parse(const struct finding *finding, const char *port,
                              struct problem *problem) {
    AUTO_BUFFER text = {0};
    proposal_write(&text, finding, port);
    struct config *config = config_parse(text.data, text.length, "(probe)", false, problem);
    if (!config || strcmp(config->displays[0]->port, port) == 0)
        return config;
    config_free(config); /* the name has a comment or a line break in it */
    problem_invalid(problem, "a config cannot hold this port's name");
    return NULL;
}
