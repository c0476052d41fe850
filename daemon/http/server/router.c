#include "daemon/http/server/router.h"

#include <string.h>

struct span {
    const char *start;
    size_t length;
};

struct parts {
    struct span name, rest;
};

/* One slash at the end of the path is ignored. */
static bool pattern_fits(const char *pattern, const char *path, struct parts *parts) {
    *parts = (struct parts){0};
    for (; *pattern; pattern++) {
        if (*pattern != '*') {
            if (*pattern != *path++)
                return false;
        } else if (pattern[1] == '*') {
            size_t length = strlen(path);
            parts->rest = (struct span){path, length - (length > 0 && path[length - 1] == '/')};
            return parts->rest.length > 0;
        } else {
            parts->name = (struct span){path, strcspn(path, "/")};
            path += parts->name.length;
        }
    }
    return !*path || strcmp(path, "/") == 0;
}

/* The first of the path's routes, or NULL. */
static const struct route *routes_for_path(const struct route *routes, const char *path,
                                           struct parts *parts) {
    for (const struct route *route = routes; route->pattern; route++)
        if (pattern_fits(route->pattern, path, parts) && (!route->exists || route->exists(path)))
            return route;
    return NULL;
}

/* The next route for the same path, or NULL. */
static const struct route *route_sibling(const struct route *route) {
    return route[1].pattern && strcmp(route[1].pattern, route->pattern) == 0 ? route + 1 : NULL;
}

static bool route_takes(const struct route *route, const char *method) {
    for (const char *word = route->methods; *word; word += strspn(word, ", ")) {
        size_t length = strcspn(word, ",");
        if (strncmp(word, method, length) == 0 && !method[length])
            return true;
        word += length;
    }
    return false;
}

static char *span_copy(struct span span) {
    return span.start ? must_format("%.*s", (int)span.length, span.start) : NULL;
}

void router_match(const struct route *routes, struct call *call, const char *method,
                  const char *path) {
    struct parts parts;
    call->head = strcmp(method, "HEAD") == 0;
    call->route = routes_for_path(routes, path, &parts);
    while (call->route && !route_takes(call->route, method))
        call->route = route_sibling(call->route);
    if (call->route) {
        call->name = span_copy(parts.name);
        call->rest = span_copy(parts.rest);
    }
}

/* In a path that was meant for the webhook, however mistyped, the token follows that word. */
static char *path_to_quote(const char *path) {
    const char *word = strcasestr(path, "webhook");
    if (!word)
        return must_copy_text(path);
    return must_format("%.*s...", (int)(word - path + strlen("webhook")), path);
}

void router_refuse(const struct route *routes, struct call *call, const char *method,
                   const char *path) {
    struct problem problem;
    AUTO_FREE char *quoted = path_to_quote(path);
    const struct route *route = routes_for_path(routes, path, &(struct parts){0});
    if (!route) {
        problem_set(&problem, PROBLEM_NOT_FOUND,
                    "there is nothing at %.200s; the displays are at /api/v1/displays, and "
                    "/api/v1/openapi.json describes every route",
                    quoted);
        call_refuse(call, &problem);
        return;
    }
    AUTO_BUFFER allowed = {0};
    for (; route; route = route_sibling(route))
        buffer_printf(&allowed, "%s%s", allowed.length ? ", " : "", route->methods);
    problem_set(&problem, PROBLEM_UNSUPPORTED, "%.200s takes %s, not %.20s", quoted, allowed.data,
                method);
    call_refuse(call, &problem);
    call->answer.status = MHD_HTTP_METHOD_NOT_ALLOWED;
    answer_add_header(&call->answer, "Allow", allowed.data);
}
