#include "daemon/mqtt/home_assistant/inputs.h"

static void sensor_describe(struct entity_draft *draft, const struct sensor *sensor) {
    /* Light has no class: `illuminance` is for lux only. */
    static const struct {
        const char *device_class;
        bool diagnostic, disabled;
    } traits[] = {
        [SENSOR_LIGHT] = {0},
        [SENSOR_COUNT] = {.diagnostic = true},
        [SENSOR_VOLTAGE] = {.device_class = "voltage", .diagnostic = true},
        [SENSOR_ANALOG] = {.device_class = "voltage", .disabled = true},
        [SENSOR_TEMPERATURE] = {.device_class = "temperature"},
        [SENSOR_PIN] = {.disabled = true},
    };
    draft_begin(draft, sensor->kind == SENSOR_PIN ? "binary_sensor" : "sensor", sensor->name, "");
    draft->entity.unconfirmed = sensor->unconfirmed;
    draft_put_topic(draft, "state_topic", "sensor/%s", sensor->name);
    if (sensor->kind != SENSOR_PIN) {
        /* It ignores an empty payload, and so would go on showing a withdrawn reading. */
        draft_put(draft, "value_template", "{{ value or None }}");
        draft_put(draft, "state_class", "measurement");
        json_put_integer(&draft->json, "suggested_display_precision", sensor->decimals);
    }
    if (sensor_unit(sensor)[0])
        json_put_text(&draft->json, "unit_of_measurement", sensor_unit(sensor));
    if (traits[sensor->kind].device_class)
        json_put_text(&draft->json, "device_class", traits[sensor->kind].device_class);
    if (traits[sensor->kind].diagnostic)
        draft_put(draft, "entity_category", "diagnostic");
    if (traits[sensor->kind].disabled)
        json_put_boolean(&draft->json, "enabled_by_default", false);
    draft_end(draft);
}

/* All keys share a topic. Each entity turns the others' events into nothing, which is ignored. */
static void key_describe(struct entity_draft *draft, const struct key *key) {
    AUTO_FREE char *quoted = label_quote(key->name);
    draft_begin(draft, "event", "key", key->name);
    draft_put_topic(draft, "state_topic", "key");
    draft_put_template(draft, "value_template",
                       "{{ value if value_json.get('key') == %s else '' }}", quoted);
    draft_put(draft, "device_class", "button");
    json_put_raw(&draft->json, "event_types",
                 draft->capabilities->key_releases ? "[\"press\",\"release\",\"hold\"]"
                                                   : "[\"press\"]");
    draft_end(draft);
}

void inputs_describe(struct entity_draft *draft) {
    const struct capabilities *capabilities = draft->capabilities;
    for (unsigned i = 0; i < capabilities->sensor_count; i++)
        if (display_polls_sensor(draft->display, i))
            sensor_describe(draft, &capabilities->sensors[i]);
    for (unsigned i = 0; i < capabilities->key_count; i++)
        key_describe(draft, &capabilities->keys[i]);
}
