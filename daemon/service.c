#include "daemon/service.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <systemd/sd-daemon.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/demo.h"
#include "daemon/display/events.h"
#include "daemon/display/fleet.h"
#include "daemon/http/http.h"
#include "daemon/load.h"
#include "daemon/mqtt/mqtt.h"
#include "daemon/store/store.h"

#define WIND_DOWN_LIMIT (2 * SECOND)

enum { DEMO_SPARE_PORTS = 9 };

struct service {
    const struct options *options;
    struct config *config;
    bool reload_wanted, reload_failed;
    bool stopping;
    struct observer observer;
    struct timer status_timer;
};

static void report_status(void *context) {
    const struct service *service = context;
    size_t online = 0;
    for (size_t i = 0; i < fleet_count(); i++)
        online += display_is_online(fleet_at(i));
    const char *broker = !service->config->mqtt.enabled ? "no broker configured"
                         : mqtt_is_connected()          ? "broker connected"
                                                        : "broker not connected";
    const char *trouble = mqtt_trouble();
    sd_notifyf(false, "STATUS=%zu of %zu displays online, %s%s%s%s", online, fleet_count(), broker,
               trouble ? "; " : "", trouble ? trouble : "",
               service->reload_failed ? "; the last reload failed" : "");
}

static void on_status_change(void *context) {
    struct service *service = context;
    timer_soon(&service->status_timer);
}

static void on_event(void *service, const struct event *event) {
    if (event->kind == EVENT_AVAILABILITY)
        on_status_change(service);
}

/* The installed service may have the usual port, and a demo without a config can name no other. */
static bool start_http(const struct service *service, struct config *config,
                       struct problem *problem) {
    unsigned last = config->http.port + (service->options->config_path ? 0 : DEMO_SPARE_PORTS);
    while (!http_configure(config, problem))
        if (config->http.port++ == last)
            return false;
    return true;
}

/* Returns an exit status. On failure the config that was in force stays so. */
static int apply(struct service *service, struct config *config, struct problem *problem) {
    struct problem ignored;
    if (!start_http(service, config, problem))
        return EXIT_FAILURE;
    if (!mqtt_configure(config, problem)) {
        if (!service->config || !http_configure(service->config, &ignored))
            http_stop();
        return EXIT_CONFIG;
    }
    store_configure(config, service->options->config_path);
    fleet_configure(config);
    if (config->display_count == 0)
        log_warning(NULL, "the config has no [display] yet; displayd --probe PORT prints one");
    return EXIT_SUCCESS;
}

/* A display that is removed can no longer turn its buzzer off. */
static void hush_outdated(const struct config *config) {
    usec_t deadline = clock_now() + WIND_DOWN_LIMIT;
    while (!fleet_hush(config) && clock_now() < deadline)
        loop_turn(deadline);
    fleet_unhush();
}

static int configure(struct service *service, struct problem *problem) {
    struct config *config = load_config(service->options, problem);
    if (config)
        hush_outdated(config);
    int status = config ? apply(service, config, problem) : EXIT_CONFIG;
    if (status != EXIT_SUCCESS) {
        config_free(config);
        return status;
    }
    config_free(service->config);
    service->config = config;
    return status;
}

static void on_reload(void *context) {
    struct service *service = context;
    service->reload_wanted = true;
}

static void reload(struct service *service) {
    struct problem problem;
    service->reload_wanted = false;
    sd_notifyf(false, "RELOADING=1\nMONOTONIC_USEC=%" PRIu64, clock_now());
    service->reload_failed = configure(service, &problem) != EXIT_SUCCESS;
    if (service->reload_failed)
        log_error(NULL, "not reloaded, the old config stays in force: %s", problem.message);
    else
        log_info(NULL, "reloaded the config");
    report_status(service);
    sd_notify(false, "READY=1");
}

static void on_stop(void *context) {
    struct service *service = context;
    service->stopping = true;
}

static void on_clock_change(void *unused) {
    (void)unused;
    fleet_clock_changed();
    store_clock_changed();
}

static void shut_down(void) {
    usec_t deadline = clock_now() + WIND_DOWN_LIMIT;
    sd_notify(false, "STOPPING=1");
    demo_stop();
    mqtt_wind_down();
    store_wind_down();
    fleet_wind_down();
    while (!fleet_is_idle() && clock_now() < deadline)
        loop_turn(deadline);
    store_stop();
    fleet_free();
    http_stop();
    mqtt_stop();
    log_info(NULL, "stopped");
}

static void serve(struct service *service) {
    service->observer = (struct observer){.notify = on_event, .context = service};
    timer_init(&service->status_timer, report_status, service);
    events_listen(&service->observer);
    mqtt_on_connection_change(on_status_change, service);
    if (service->options->demo)
        demo_start(service->config);
    log_info(NULL, "displayd " DISPLAYD_VERSION " started");
    report_status(service);
    sd_notify(false, "READY=1");

    while (!service->stopping) {
        if (service->reload_wanted)
            reload(service);
        else
            loop_turn(NEVER);
    }
    shut_down();
    events_ignore(&service->observer);
    timer_stop(&service->status_timer);
}

int service_run(const struct options *options) {
    struct service service = {.options = options};
    struct problem problem;
    loop_init();
    loop_on_signal(SIGHUP, on_reload, &service);
    loop_on_signal(SIGTERM, on_stop, &service);
    loop_on_signal(SIGINT, on_stop, &service);
    loop_on_clock_change(on_clock_change, NULL);

    int status = configure(&service, &problem);
    if (status == EXIT_SUCCESS)
        serve(&service);
    else
        log_error(NULL, "%s", problem.message);
    config_free(service.config);
    loop_free();
    return status;
}
