#include "daemon/mqtt/guard/claim.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/api/json_reader.h"
#include "daemon/api/json_writer.h"
#include "daemon/base/encoding.h"
#include "daemon/mqtt/broker/identity.h"
#include "daemon/mqtt/broker/outbox.h"

enum { MAX_CLAIM = 1024 };

/* What JSON holds exactly, and leaves room to count on. */
#define MAX_COUNT 1e15

static const char *const stamp_keys[SOURCE_COUNT] = {"commands", "screens"};

static struct claim own;

void claims_configure(const struct config *config) {
    snprintf(own.node, sizeof own.node, "%s", config->node);
    own.installation = identity_of_installation(config);
    own.run = identity_of_run();
}

struct claim claim_new(void) {
    own.serial++;
    return own;
}

static void hash_put(struct buffer *out, const char *key, uint64_t hash) {
    AUTO_FREE char *text = must_format("%016" PRIx64, hash);
    json_put_text(out, key, text);
}

void claim_post(const char *topic, const struct claim *claim) {
    AUTO_BUFFER json = {0};
    json_begin_object(&json, NULL);
    json_put_text(&json, "node", claim->node);
    hash_put(&json, "installation", claim->installation);
    hash_put(&json, "run", claim->run);
    json_put_integer(&json, "serial", claim->serial);
    if (claim->asks)
        json_put_boolean(&json, "asks", true);
    for (int source = 0; source < SOURCE_COUNT; source++)
        if (claim->stamps[source])
            json_put_integer(&json, stamp_keys[source], claim->stamps[source]);
    json_end_object(&json);
    if (claim->asks)
        outbox_post_event(topic, json.data);
    else
        outbox_post_retained(topic, json.data);
}

static const char *text_get(const cJSON *json, const char *key) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(json, key));
    return text ? text : "";
}

static uint64_t count_get(const cJSON *json, const char *key) {
    double count = cJSON_GetNumberValue(cJSON_GetObjectItem(json, key));
    return count >= 0 && count <= MAX_COUNT ? (uint64_t)count : 0;
}

bool claim_read(const struct message *message, struct claim *claim) {
    if (message->length > MAX_CLAIM)
        return false;
    struct problem ignored;
    AUTO_FREE char *text = text_decode(message->payload, message->length);
    AUTO_JSON *json = json_parse(text, MAX_NESTING, &ignored);
    *claim = (struct claim){
        .installation = strtoull(text_get(json, "installation"), NULL, 16),
        .run = strtoull(text_get(json, "run"), NULL, 16),
        .serial = count_get(json, "serial"),
        .asks = cJSON_IsTrue(cJSON_GetObjectItem(json, "asks")),
    };
    snprintf(claim->node, sizeof claim->node, "%s", text_get(json, "node"));
    for (int source = 0; source < SOURCE_COUNT; source++)
        claim->stamps[source] = count_get(json, stamp_keys[source]);
    return claim->run != 0;
}

bool claim_is_of_this_run(const struct claim *claim) {
    return claim->run == own.run;
}

bool claim_is_of_this_installation(const struct claim *claim) {
    return claim->installation == own.installation || claim_is_of_this_run(claim);
}
