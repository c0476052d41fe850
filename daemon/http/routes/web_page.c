#include "daemon/http/routes/web_page.h"

#include <string.h>

#include "daemon/http/routes/assets.h"

#define CONTENT_POLICY                                                                             \
    "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; "                 \
    "frame-ancestors 'none'"

static const struct asset *page_find(const char *name) {
    return assets_find(web_assets, *name ? name : "index.html");
}

bool web_page_has(const char *path) {
    return path[0] == '/' && page_find(path + 1);
}

void web_page_get(struct call *call) {
    const struct asset *file = page_find(call->name);
    call->answer = answer_from_response(
        MHD_create_response_from_buffer(file->length, (void *)file->text, MHD_RESPMEM_PERSISTENT),
        file->type, "no-cache");
    answer_add_header(&call->answer, "ETag", file->etag);
    answer_add_header(&call->answer, "Content-Security-Policy", CONTENT_POLICY);
    call_close_if_crowded(call);
    const char *cached = call_header(call, "If-None-Match");
    if (cached && strstr(cached, file->etag))
        call->answer.status = MHD_HTTP_NOT_MODIFIED;
}
