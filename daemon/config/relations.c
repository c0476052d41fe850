#include "daemon/config/relations.h"

#include <string.h>

#include "daemon/config/section.h"

static const struct display_config *find_display(const struct config *config, const char *key,
                                                 const char *name, struct problem *problem) {
    const char *names[MAX_DISPLAYS + 1] = {0};
    for (size_t i = 0; i < config->display_count; i++) {
        if (strcmp(config->displays[i]->name, name) == 0)
            return config->displays[i];
        names[i] = config->displays[i]->name;
    }
    problem_unknown(problem, "display", name, names);
    problem_prefix(problem, "%s: ", key);
    return NULL;
}

static bool is_slave(const struct display_config *display) {
    return display->setup.transport == TRANSPORT_SERIAL && display->setup.address != UNADDRESSED;
}

bool display_configs_share_bus(const struct display_config *a, const struct display_config *b) {
    return is_slave(a) && is_slave(b) && strcmp(a->port, b->port) == 0;
}

static struct gpio_pair gpio_pair_of(const struct display_config *display) {
    CLEANUP(device_clear) struct device device = {0};
    display_config_init_device(display, &device);
    return device.capabilities.gpios.pair;
}

static bool check_gpio_lines(const struct display_config *earlier,
                             const struct display_config *display, struct problem *problem) {
    struct gpio_pair taken = gpio_pair_of(earlier), own = gpio_pair_of(display);
    bool clk_is_taken = own.clk == taken.clk || own.clk == taken.dio;
    if (!clk_is_taken && own.dio != taken.clk && own.dio != taken.dio)
        return true;
    return problem_invalid(problem,
                           "%s: [display %s] has this line; each display needs its own two",
                           clk_is_taken ? "clk" : "dio", earlier->name);
}

static bool check_pair(const struct display_config *earlier, const struct display_config *display,
                       struct problem *problem) {
    bool shared = display_configs_share_bus(earlier, display);
    if (strcmp(earlier->name, display->name) == 0)
        return problem_invalid(problem, "there is already a [display %s]", display->name);
    if (strcmp(earlier->port, display->port) != 0 || (display->link == LINK_EMULATOR && !shared))
        return true;
    if (display->link == LINK_GPIO)
        return check_gpio_lines(earlier, display, problem);
    if (!shared && display->link != LINK_I2C)
        return problem_invalid(problem,
                               "port: [display %s] is on it too; only displays that each "
                               "have an address can share a port",
                               earlier->name);
    if (earlier->setup.address == display->setup.address)
        return problem_invalid(problem, "address: [display %s] has the same on this port",
                               earlier->name);
    if (shared && earlier->setup.baud != display->setup.baud)
        return problem_invalid(problem, "baud: must be %u, as for [display %s] on the same port",
                               earlier->setup.baud, earlier->name);
    if (earlier->echo != display->echo)
        return problem_invalid(problem, "echo: must be as for [display %s] on the same port",
                               earlier->name);
    if (earlier->latency_given != display->latency_given || earlier->latency != display->latency)
        return problem_invalid(problem, "latency: must be as for [display %s] on the same port",
                               earlier->name);
    return true;
}

bool relations_check_display(const struct config *config, size_t index, struct problem *problem) {
    const struct display_config *display = config->displays[index];
    for (size_t i = 0; i < index; i++)
        if (!check_pair(config->displays[i], display, problem))
            return false;
    if (!display->light_source)
        return true;
    const struct display_config *source =
        find_display(config, "light_source", display->light_source, problem);
    return source && (source->polls_light ||
                      problem_invalid(problem, "light_source: [display %s] polls no light sensor",
                                      source->name));
}

static bool feeds_collide(const struct feed_config *one, const struct feed_config *other) {
    if (strcmp(one->name, other->name) != 0)
        return false;
    for (size_t i = 0; i < one->display_count; i++)
        if (feed_config_has_display(other, one->displays[i]))
            return true;
    return false;
}

bool relations_check_feed(const struct config *config, size_t index, struct problem *problem) {
    const struct feed_config *feed = &config->feeds[index];
    if (feed->topic_count > 0 && !config->mqtt.enabled)
        return problem_invalid(problem,
                               "a [screen] follows an MQTT topic, so it needs an [mqtt] section");
    for (size_t i = 0; i < index; i++)
        if (feeds_collide(&config->feeds[i], feed))
            return problem_invalid(problem, "there is already a [screen %s] on that display",
                                   feed->name);
    for (size_t i = 0; i < feed->display_count; i++)
        if (!find_display(config, "display", feed->displays[i], problem))
            return false;
    return true;
}

static void warn_of_lack(struct config *config, const struct section *section, const char *key,
                         const char *display) {
    AUTO_FREE char *place = section_place(section, key);
    config_warn(&config->warnings, place, "%s: [display %s] has none, so it is left out there", key,
                display);
}

void relations_warn_of_feed(struct config *config, size_t index, const struct section *section) {
    const struct feed_config *feed = &config->feeds[index];
    for (size_t i = 0; i < feed->display_count; i++) {
        struct problem ignored;
        const struct display_config *display =
            find_display(config, "display", feed->displays[i], &ignored);
        CLEANUP(device_clear) struct device device = {0};
        display_config_init_device(display, &device);
        for (unsigned line = device.capabilities.line_count; line < MAX_LINES; line++) {
            AUTO_FREE char *key = must_format("line%u", line + 1);
            if (feed->templates[FEED_FIRST_LINE + line].text)
                warn_of_lack(config, section, key, display->name);
        }
        if (feed->beep && device.capabilities.beep_max == 0)
            warn_of_lack(config, section, "beep", display->name);
    }
}
