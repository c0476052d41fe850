#include "daemon/http/server/form.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/encoding.h"

/* The least that libmicrohttpd's post processor takes. */
enum { MIN_PROCESSOR_BUFFER = 256 };

enum body_kind call_body_kind(const struct call *call) {
    const char *type = call_header(call, MHD_HTTP_HEADER_CONTENT_TYPE);
    if (!type)
        return BODY_UNTYPED;
    if (text_after(type, MHD_HTTP_POST_ENCODING_FORM_URLENCODED))
        return BODY_URLENCODED;
    return text_after(type, MHD_HTTP_POST_ENCODING_MULTIPART_FORMDATA) ? BODY_MULTIPART
                                                                       : BODY_OTHER;
}

static void field_add(struct web_form *form, const char *name, size_t name_length,
                      const char *value, size_t value_length) {
    if (!name || !value || form->count == MAX_FORM_FIELDS) {
        form->ragged = true;
        return;
    }
    struct form_field *field = &form->fields[form->count++];
    field->name = text_decode(name, name_length);
    buffer_add(&field->value, value, value_length);
}

static enum MHD_Result on_argument(void *form, enum MHD_ValueKind kind, const char *name,
                                   size_t name_length, const char *value, size_t value_length) {
    (void)kind;
    field_add(form, name, name_length, value, value_length);
    return MHD_YES;
}

void web_form_read_query(struct web_form *form, const struct call *call) {
    MHD_get_connection_values_n(call->connection, MHD_GET_ARGUMENT_KIND, on_argument, form);
}

/* In place. Returns the new length. */
static size_t unescape(char *text) {
    for (char *plus = text; (plus = strchr(plus, '+'));)
        *plus = ' ';
    return MHD_http_unescape(text);
}

/*
 * Split as a query is. The post processor would lose what `curl -d` sends unescaped: all of
 * `text=1+1=2`, the end of `text=50%`, and what follows a newline.
 */
void web_form_read_urlencoded(struct web_form *form, const struct call *call) {
    AUTO_FREE char *text = text_decode(buffer_text(&call->body), call->body.length);
    char *rest = text;
    for (char *value; (value = strtok_r(rest, "&", &rest));) {
        char *name = strsep(&value, "=");
        field_add(form, name, unescape(name), value, value ? unescape(value) : 0);
    }
}

static enum MHD_Result on_part(void *context, enum MHD_ValueKind kind, const char *name,
                               const char *file_name, const char *type, const char *encoding,
                               const char *bytes, uint64_t offset, size_t length) {
    struct web_form *form = context;
    (void)kind, (void)file_name, (void)type;
    /* Base64 and the like are not undone. */
    form->ragged |= encoding && !strcasestr(encoding, "bit") && !strcasestr(encoding, "binary");
    if (offset == 0)
        field_add(form, name, name ? strlen(name) : 0, bytes, length);
    else if (!form->ragged)
        buffer_add(&form->fields[form->count - 1].value, bytes, length);
    return MHD_YES;
}

void web_form_read_multipart(struct web_form *form, const struct call *call) {
    const struct buffer *body = &call->body;
    struct MHD_PostProcessor *processor = MHD_create_post_processor(
        call->connection, body->length + MIN_PROCESSOR_BUFFER, on_part, form);
    if (!processor || MHD_post_process(processor, buffer_text(body), body->length) != MHD_YES)
        form->ragged = true;
    if (processor && MHD_destroy_post_processor(processor) != MHD_YES)
        form->ragged = true;
}

void web_form_clear(struct web_form *form) {
    for (size_t i = 0; i < form->count; i++) {
        free(form->fields[i].name);
        buffer_free(&form->fields[i].value);
    }
    form->count = 0;
}
