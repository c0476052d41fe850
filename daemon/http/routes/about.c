#include "daemon/http/routes/about.h"

#include "daemon/api/json_writer.h"

static const struct config *current;

void about_configure(const struct config *config) {
    current = config;
}

static void put_broker(struct buffer *out, const struct mqtt_config *mqtt) {
    if (!mqtt->enabled) {
        json_put_text(out, "mqtt", NULL);
        return;
    }
    json_begin_object(out, "mqtt");
    json_put_text(out, "host", mqtt->host);
    json_put_integer(out, "port", mqtt->port);
    json_put_text(out, "prefix", mqtt->prefix);
    json_put_boolean(out, "tls", mqtt->tls);
    json_put_boolean(out, "login", mqtt->username != NULL);
    json_end_object(out);
}

void about_get(struct call *call) {
    struct buffer body = {0};
    json_begin_object(&body, NULL);
    json_put_text(&body, "node", current->node);
    json_put_text(&body, "version", DISPLAYD_VERSION);
    put_broker(&body, &current->mqtt);
    json_end_object(&body);
    call->answer = answer_from_json(&body);
}
