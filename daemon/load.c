#include "daemon/load.h"

#include "daemon/feed/feeds.h"

struct config *load_config(const struct options *options, struct problem *problem) {
    struct config *config = config_load(options->config_path, options->demo, problem);
    if (!config || feeds_check(config, problem))
        return config;
    config_free(config);
    return NULL;
}
