#include "daemon/http/routes/openapi.h"

#include <assert.h>
#include <string.h>

#include "daemon/api/json_reader.h"
#include "daemon/http/routes/assets.h"

static cJSON *part_parse(const char *name) {
    cJSON *part = cJSON_Parse(assets_find(openapi_assets, name)->text);
    assert(part);
    return part;
}

static void schemas_add(cJSON *schemas, const char *name) {
    AUTO_JSON *part = part_parse(name);
    const cJSON *schema;
    cJSON_ArrayForEach (schema, part)
        cJSON_AddItemToObject(schemas, schema->string, cJSON_Duplicate(schema, true));
}

static char *document_print(void) {
    AUTO_JSON *document = part_parse("routes.json");
    cJSON_AddStringToObject(cJSON_GetObjectItem(document, "info"), "version", DISPLAYD_VERSION);
    cJSON *schemas = cJSON_GetObjectItem(cJSON_GetObjectItem(document, "components"), "schemas");
    schemas_add(schemas, "commands.json");
    schemas_add(schemas, "answers.json");
    AUTO_FREE char *text = must_have(cJSON_PrintUnformatted(document));
    return must_format("%s\n", text);
}

void openapi_get(struct call *call) {
    static char *text; /* one for all readers, however slow */
    if (!text)
        text = document_print();
    call->answer = answer_from_response(
        MHD_create_response_from_buffer(strlen(text), text, MHD_RESPMEM_PERSISTENT),
        "application/json", "no-store");
    call_close_if_crowded(call);
}
