#include "daemon/mqtt/home_assistant/entities.h"

#include "daemon/mqtt/home_assistant/inputs.h"
#include "daemon/mqtt/home_assistant/lines.h"
#include "daemon/mqtt/home_assistant/settings.h"

static void button_describe(struct entity_draft *draft, const char *id, const char *key,
                            const char *payload) {
    draft_begin(draft, "button", id, "");
    draft_put_topic(draft, "command_topic", "set/%s", key);
    draft_put(draft, "payload_press", "%s", payload);
    draft_end(draft);
}

static void actions_describe(struct entity_draft *draft) {
    draft_begin(draft, ANCHOR_ENTITY, ANCHOR_ENTITY, "");
    draft_put_topic(draft, "command_topic", "set/notify");
    draft_end(draft);
    button_describe(draft, "dismiss", "dismiss", "true");
    button_describe(draft, "next", "show", "next");
    if (draft->capabilities->beep_max > 0)
        button_describe(draft, "beep", "beep", "true");
}

/* The template hides a payload that is no event, as when someone clears the topic. */
static void notification_describe(struct entity_draft *draft) {
    draft_begin(draft, "event", "notification", "");
    draft_put_topic(draft, "state_topic", "notification");
    draft_put_template(draft, "value_template", "%s", "{{ value }}");
    json_put_raw(&draft->json, "event_types", "[\"shown\",\"ended\",\"dismissed\"]");
    draft_end(draft);
}

/* Home Assistant does not wait for a command's result, so this is where a refusal shows. */
static void last_error_describe(struct entity_draft *draft) {
    draft_begin(draft, "sensor", "last_error", "");
    draft->entity.outlasts_display = true;
    draft_put_topic(draft, "state_topic", "last_error");
    draft_put_template(draft, "value_template", "{{ value_json.get('message', '')[:%d] }}",
                       MAX_TEXT_STATE);
    draft_put_topic(draft, "json_attributes_topic", "last_error");
    draft_put(draft, "json_attributes_template", "%s",
              "{{ {'time': (value_json | default({})).get('time')} | to_json }}");
    draft_put(draft, "entity_category", "diagnostic");
    draft_end(draft);
}

void entities_list(const struct display *display, entity_fn *visit, void *context) {
    struct entity_draft draft = {.display = display,
                                 .capabilities = display_capabilities(display),
                                 .visit = visit,
                                 .context = context};
    actions_describe(&draft);
    notification_describe(&draft);
    lines_describe(&draft);
    settings_describe(&draft);
    inputs_describe(&draft);
    last_error_describe(&draft);
}
