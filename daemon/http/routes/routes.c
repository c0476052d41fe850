#include "daemon/http/routes/routes.h"

#include "daemon/http/routes/about.h"
#include "daemon/http/routes/command_routes.h"
#include "daemon/http/routes/display_routes.h"
#include "daemon/http/routes/event_stream.h"
#include "daemon/http/routes/metrics.h"
#include "daemon/http/routes/openapi.h"
#include "daemon/http/routes/web_page.h"

#define READ "GET, HEAD"
#define WRITE "POST, PUT"

static void health_get(struct call *call) {
    struct buffer body = {0};
    buffer_add_text(&body, "{\"status\":\"ok\"}");
    call->answer = answer_from_json(&body);
}

const struct route routes[] = {
    {READ, "/api/v1/displays", .handle = displays_get},
    {READ, "/api/v1/displays/*", .handle = display_get},
    {"POST", "/api/v1/displays/*", .handle = command_post},
    {READ, "/api/v1/displays/*/sensors/**", .handle = display_get_sensor},
    {READ, "/api/v1/displays/*/icons", .handle = display_get_icons},
    {READ, "/api/v1/displays/*/emulator", .handle = display_get_emulator},
    {"POST", "/api/v1/displays/*/emulator", .handle = display_post_emulator},
    {WRITE, "/api/v1/displays/*/**", .handle = command_post},
    /* Not HEAD, with which link checkers look at a URL. */
    {"GET", "/api/v1/webhook/*/**", .handle = webhook_get, .guard = webhook_guard},
    {"POST", "/api/v1/webhook/*/**", .handle = webhook_post, .guard = webhook_guard},
    {READ, "/api/v1/daemon", .handle = about_get},
    {READ, "/api/v1/events", .handle = stream_get},
    {READ, "/api/v1/openapi.json", .handle = openapi_get},
    {READ, "/metrics", .handle = metrics_get},
    {READ, "/healthz", .handle = health_get, .public = true},
    {READ, "/*", .handle = web_page_get, .public = true, .exists = web_page_has},
    {0},
};
