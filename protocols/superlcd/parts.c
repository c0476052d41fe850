/* The thermometer and the backlight, which not every module has. */
#include "protocols/superlcd/adapter.h"

/* A missing part is asked for again, ever more rarely: it may be slow to start, or fitted later. */
#define FIRST_RETRY (10 * SECOND)
#define RAREST_RETRY (600 * SECOND)

static const char *part_name(enum superlcd_part part) {
    return part == SUPERLCD_LAMP ? "backlight" : "thermometer";
}

enum superlcd_part superlcd_part_of(const struct superlcd_packet *command) {
    if (command->code == SUPERLCD_READ_TEMP)
        return SUPERLCD_THERMOMETER;
    return command->code == SUPERLCD_BACKLIGHT ? SUPERLCD_LAMP : SUPERLCD_NO_PART;
}

bool superlcd_part_is_missing(const struct superlcd *adapter, enum superlcd_part part) {
    return part != SUPERLCD_NO_PART && adapter->retries[part].interval > 0;
}

bool superlcd_part_is_worth_asking(const struct superlcd *adapter, const struct dialog *dialog,
                                   enum superlcd_part part) {
    return part == SUPERLCD_NO_PART || dialog->now.monotonic >= adapter->retries[part].due;
}

static void presence_report(const struct superlcd *adapter, struct dialog *dialog,
                            enum superlcd_part part, bool fitted) {
    struct capabilities *capabilities = dialog->capabilities;
    struct sensor *thermometer = &capabilities->sensors[SUPERLCD_SENSOR_TEMPERATURE];
    bool *unconfirmed =
        part == SUPERLCD_LAMP ? &capabilities->backlight_unconfirmed : &thermometer->unconfirmed;
    bool changed = fitted == superlcd_part_is_missing(adapter, part);
    dialog->report.capabilities_changed |= changed || *unconfirmed;
    *unconfirmed = false;
    if (part == SUPERLCD_LAMP)
        capabilities->backlight = fitted;
    else
        thermometer->absent = !fitted;

    if (changed && fitted)
        dialog_warn(dialog, "the module has a %s after all", part_name(part));
    else if (changed)
        dialog_warn(dialog, "the module has no %s; going on without it", part_name(part));
}

void superlcd_part_find(struct superlcd *adapter, struct dialog *dialog, enum superlcd_part part) {
    if (part == SUPERLCD_NO_PART)
        return;
    presence_report(adapter, dialog, part, true);
    adapter->retries[part] = (struct superlcd_retry){0};
}

enum verdict superlcd_part_miss(struct superlcd *adapter, struct dialog *dialog,
                                enum superlcd_part part) {
    struct superlcd_retry *retry = &adapter->retries[part];
    presence_report(adapter, dialog, part, false);
    retry->interval = MIN(MAX(2 * retry->interval, FIRST_RETRY), RAREST_RETRY);
    retry->due = dialog->now.monotonic + retry->interval;

    if (part == SUPERLCD_LAMP && dialog->job.kind != JOB_NATIVE)
        return VERDICT_OK;
    return dialog_refuse(dialog, "the module has no %s", part_name(part));
}
