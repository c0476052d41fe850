#include "daemon/mqtt/broker/attempt.h"

#include "daemon/mqtt/broker/diagnosis.h"

struct attempt attempt_first(const struct mqtt_config *config, size_t address) {
    return (struct attempt){
        .address = address, .version5 = config->version != MQTT_VERSION_311, .retain = true};
}

bool attempt_lower(struct attempt *attempt, const struct mqtt_config *config,
                   const struct ending *ending) {
    bool guess = !attempt->version5 && ending_is_silent(ending);
    if (attempt->retain && (guess || ending_refuses_retain(ending))) {
        attempt->retain = false;
        attempt->guessed = guess;
        return true;
    }
    if (!attempt->version5 || config->version == MQTT_VERSION_5)
        return false;
    attempt->version5 = false;
    return ending_suggests_older_version(ending);
}
