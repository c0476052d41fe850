#include "daemon/http/routes/metrics.h"

#include "daemon/http/routes/event_stream.h"
#include "daemon/http/routes/listing.h"

/* One metric of one display. Names of displays and sensors hold nothing that needs escaping. */
struct series {
    struct buffer *out;
    const char *name;
    const struct display *display;
};

struct metric {
    const char *name, *type, *help;
    void (*write)(const struct series *series);
    size_t counter; /* without `write`: the offset of a count in `struct traffic` */
};

/* `label` may be NULL. */
static void sample_write(const struct series *series, const char *suffix, const char *label,
                         const char *label_value, double value) {
    buffer_printf(series->out, "displayd_%s%s{display=\"%s\"", series->name, suffix,
                  display_name(series->display));
    if (label)
        buffer_printf(series->out, ",%s=\"%s\"", label, label_value);
    buffer_printf(series->out, "} %.15g\n", value);
}

static void value_write(const struct series *series, double value) {
    sample_write(series, "", NULL, NULL, value);
}

static void info_write(const struct series *series) {
    sample_write(series, "", "protocol", display_config(series->display)->protocol->name, 1);
}

static void online_write(const struct series *series) {
    value_write(series, display_is_online(series->display));
}

static void queue_write(const struct series *series) {
    value_write(series, display_queue_depth(series->display));
}

static void reconnects_write(const struct series *series) {
    value_write(series, display_statistics(series->display)->reconnects);
}

static void commands_write(const struct series *series) {
    const struct statistics *statistics = display_statistics(series->display);
    for (enum status status = 0; status < STATUS_COUNT; status++)
        sample_write(series, "", "status", status_names[status], statistics->commands[status]);
}

static void latency_write(const struct series *series) {
    const struct statistics *statistics = display_statistics(series->display);
    uint64_t count = 0;
    for (size_t i = 0; i < LATENCY_BUCKETS; i++) {
        AUTO_FREE char *bound = must_format("%g", (double)latency_bounds[i] / SECOND);
        count += statistics->latency_counts[i];
        sample_write(series, "_bucket", "le", bound, count);
    }
    uint64_t done = statistics->commands[STATUS_DONE];
    sample_write(series, "_bucket", "le", "+Inf", done);
    sample_write(series, "_sum", NULL, NULL, (double)statistics->latency_sum / SECOND);
    sample_write(series, "_count", NULL, NULL, done);
}

/* An offline display's last readings are left out, so that graphs show the gap. */
static void sensors_write(const struct series *series) {
    const struct capabilities *capabilities = display_capabilities(series->display);
    for (unsigned i = 0; i < capabilities->sensor_count; i++) {
        const struct reading *reading = display_reading(series->display, i);
        if (reading->valid && display_is_online(series->display))
            sample_write(series, "", "sensor", capabilities->sensors[i].name, reading->value);
    }
}

#define COUNTER(member) NULL, offsetof(struct traffic, member)

static const struct metric metrics[] = {
    {"display_info", "gauge", "The display's protocol.", info_write, 0},
    {"online", "gauge", "1 while the display answers, else 0.", online_write, 0},
    {"commands_total", "counter", "Commands, by the status of their result.", commands_write, 0},
    {"command_duration_seconds", "histogram", "From a command to the device's confirmation.",
     latency_write, 0},
    {"queue_depth", "gauge", "Actions that wait for the device.", queue_write, 0},
    {"sent_bytes_total", "counter", "Bytes sent to the device.", COUNTER(bytes_sent)},
    {"received_bytes_total", "counter", "Bytes received from the device.", COUNTER(bytes_received)},
    {"timeouts_total", "counter", "Answers that did not come in time.", COUNTER(timeouts)},
    {"retries_total", "counter", "Attempts that followed a failure.", COUNTER(retries)},
    {"reconnects_total", "counter", "Times that the display came back.", reconnects_write, 0},
    {"sensor_value", "gauge", "The last reading, in the sensor's own unit.", sensors_write, 0},
};

static void heading_write(struct buffer *out, const char *name, const char *type,
                          const char *help) {
    buffer_printf(out, "# HELP displayd_%s %s\n# TYPE displayd_%s %s\n", name, help, name, type);
}

static void metric_write(struct buffer *out, size_t index, const struct display *display) {
    const struct metric *metric = &metrics[index];
    struct series series = {out, metric->name, display};
    const char *traffic = (const char *)display_traffic(display);
    if (metric->write)
        metric->write(&series);
    else
        value_write(&series, *(const uint64_t *)(traffic + metric->counter));
}

static void gauge_write(struct buffer *out, const char *name, const char *help, const char *labels,
                        size_t value) {
    heading_write(out, name, "gauge", help);
    buffer_printf(out, "displayd_%s%s %zu\n", name, labels, value);
}

static void daemon_write(struct buffer *out) {
    gauge_write(out, "build_info", "The version.", "{version=\"" DISPLAYD_VERSION "\"}", 1);
    gauge_write(out, "http_connections", "Open HTTP connections.", "", clients_count());
    gauge_write(out, "http_event_streams", "Readers of the event stream.", "", streams_count());
}

static void metric_begin(struct buffer *out, size_t index) {
    if (index == 0)
        daemon_write(out);
    heading_write(out, metrics[index].name, metrics[index].type, metrics[index].help);
}

void metrics_get(struct call *call) {
    static const struct listing listing = {.type = "text/plain; version=0.0.4; charset=utf-8",
                                           .rounds = COUNT_OF(metrics),
                                           .begin_round = metric_begin,
                                           .write = metric_write,
                                           .separator = "",
                                           .ending = ""};
    call_answer_listing(call, &listing);
}
