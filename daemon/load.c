#include "daemon/load.h"

#include "daemon/base/log.h"
#include "daemon/feed/feeds.h"

struct config *load_config(const struct options *options, struct problem *problem) {
    struct config *config = config_load(options->config_path, options->demo, problem);
    if (!config || !feeds_check(config, problem)) {
        config_free(config);
        return NULL;
    }
    for (size_t i = 0; i < config->warnings.count; i++)
        log_warning(NULL, "%s", config->warnings.messages[i]);
    return config;
}
