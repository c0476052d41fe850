/* The named values of a request: its query, or a body in one of the two encodings of HTML forms. */
#pragma once

#include "daemon/http/server/call.h"

/* More than any command has keys. */
enum { MAX_FORM_FIELDS = 128 };

struct form_field {
    char *name;          /* clean UTF-8 */
    struct buffer value; /* in any encoding */
};

struct web_form {
    struct form_field fields[MAX_FORM_FIELDS];
    size_t count;
    bool ragged; /* there was more: a part that is no `name=value`, or too many */
};

#define AUTO_WEB_FORM CLEANUP(web_form_clear) struct web_form

enum body_kind { BODY_UNTYPED, BODY_URLENCODED, BODY_MULTIPART, BODY_OTHER };

/* By its Content-Type. */
enum body_kind call_body_kind(const struct call *call);

/* Each fills a zeroed form. The last two need the whole body. */
void web_form_read_query(struct web_form *form, const struct call *call);
void web_form_read_urlencoded(struct web_form *form, const struct call *call);
void web_form_read_multipart(struct web_form *form, const struct call *call);

void web_form_clear(struct web_form *form);
