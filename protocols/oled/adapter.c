/* OLED modules with an SSD1306, SSD1309, SSD1315 or SH1106, on I2C or SPI. */
#include "protocols/oled/adapter.h"

#include "protocols/oled/emulator/emulator.h"

#define CHECK_INTERVAL (2 * SECOND)
#define RESET_TIME MSEC

/*
 * Another write is 7 bytes on I2C, with its addresses, and two system calls. On SPI it is 3 bytes
 * and four calls. In all of that time about this many bytes go out.
 */
enum { I2C_MOVE_COST = 12, SPI_MOVE_COST = 64 };

static bool gpios_read(const struct value *options, struct gpios *gpios, struct problem *problem) {
    return gpio_read_option(&gpios->outputs[OUTPUT_DC], "dc_gpio", options[OPTION_DC_GPIO].text,
                            problem) &&
           gpio_read_option(&gpios->outputs[OUTPUT_RESET], "reset_gpio",
                            options[OPTION_RESET_GPIO].text, problem);
}

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    struct oled *adapter = state;
    const struct oled_module *module = &adapter->module;
    if (!oled_options_read(setup, adapter->is_sh1106 ? SH1106_COLUMNS : SSD1306_COLUMNS,
                           &adapter->module, problem))
        return false;
    adapter->on_spi = setup->transport == TRANSPORT_SPI;
    adapter->reads = !adapter->on_spi && setup->options[OPTION_READ_BACK].integer;
    adapter->ram = (struct dot_ram){.columns = module->width,
                                    .bands = module->height / BAND_HEIGHT,
                                    .turns = module->turns,
                                    .move_cost = adapter->on_spi ? SPI_MOVE_COST : I2C_MOVE_COST};

    unsigned sides[] = {module->width, module->height}, across = module->turns % 2;
    capabilities->pixels =
        pixel_options_read(&setup->options[OPTION_PIXELS], sides[across], sides[!across]);
    capabilities_name_model(capabilities, "%s %ux%u", adapter->is_sh1106 ? "SH1106" : "SSD1306",
                            module->width, module->height);
    capabilities->dimmable = true;
    capabilities->check_interval = adapter->on_spi ? 0 : CHECK_INTERVAL;
    capabilities->refresh_interval = value_duration(&setup->options[OPTION_REFRESH]);
    return gpios_read(setup->options, &capabilities->gpios, problem);
}

static bool configure_sh1106(void *state, const struct setup *setup,
                             struct capabilities *capabilities, struct problem *problem) {
    ((struct oled *)state)->is_sh1106 = true;
    return configure(state, setup, capabilities, problem);
}

/* It only reads: a PCF8574 can have the same address, and any byte would switch its pins. */
static bool hello_plan(const struct oled *adapter, struct dialog *dialog) {
    struct exchange *exchange = &dialog->exchange;
    unsigned reset_steps = dialog->capabilities->gpios.outputs[OUTPUT_RESET].name ? 2 : 0;
    if (dialog->step >= reset_steps)
        return dialog->step == reset_steps &&
               (adapter->reads ? exchange_expect(exchange, 1, 0, NULL)
                               : oled_status_plan(adapter, exchange, NULL));
    exchange->low_outputs = dialog->step == 0 ? 1 << OUTPUT_RESET : 0;
    exchange->outputs_only = true;
    exchange->pause = RESET_TIME;
    return true;
}

static enum verdict check_judge(void *state, struct dialog *dialog) {
    const struct oled *adapter = state;
    if (adapter->status_works && adapter->light == LIGHT_ON && dialog->input[0] & STATUS_OFF)
        return dialog_lose(dialog, "the display lost its power");
    return VERDICT_OK;
}

static bool plan(void *state, struct dialog *dialog) {
    struct oled *adapter = state;
    struct exchange *exchange = &dialog->exchange;
    switch (dialog->job.kind) {
    case JOB_HELLO:
        return hello_plan(adapter, dialog);
    case JOB_DRAW:
        return oled_draw_plan(adapter, dialog);
    case JOB_CHECK:
        return dialog->step == 0 && oled_status_plan(adapter, exchange, check_judge);
    case JOB_NATIVE:
        return oled_native_plan(adapter, dialog);
    case JOB_IDENTIFY:
        return dialog->step == 0 && oled_identify_plan(exchange);
    default:
        return false;
    }
}

#define OLED_PROTOCOL(clock)                                                                       \
    .wiring = {.transports = 1 << TRANSPORT_I2C | 1 << TRANSPORT_SPI,                              \
               .mute = 1 << TRANSPORT_SPI,                                                         \
               .bus_clock = 400000,                                                                \
               .spi_clock = (clock),                                                               \
               .address_min = 0x3C,                                                                \
               .address_max = 0x3D,                                                                \
               .address_default = 0x3C},                                                           \
    .options = oled_options, .natives = oled_natives, .example = "width = 128\nheight = 64\n",     \
    .guesses = "width = 128 ; check: the dots across\nheight = 64 ; check: 32 on a slim glass\n",  \
    .spi_guesses = "dc_gpio = gpiochip0:24 ; check: the GPIO on DC\n"                              \
                   "reset_gpio = gpiochip0:25 ; check: the GPIO on RES\n",                         \
    .state_size = sizeof(struct oled), .forget = oled_forget, .plan = plan,                        \
    .check_native = oled_native_check

const struct protocol ssd1306_protocol = {
    .name = "ssd1306",
    .manufacturer = "Solomon Systech",
    .model = "SSD1306 OLED",
    .emulator = &ssd1306_emulator,
    .demo = "{\"line1\": {\"text\": [{\"clock\": \"%H:%M\"}], \"size\": 3, \"align\": \"center\"}, "
            "\"line4\": [{\"icon\": \"sun\"}, \" Garden\", {\"fill\": \" \"}, \"21.5°C\"], "
            "\"line5\": [{\"icon\": \"battery\"}, \" \", {\"bar\": 70}, \" 70%\"]}",
    .demo_rank = 3,
    .configure = configure,
    OLED_PROTOCOL(8000000),
};

const struct protocol sh1106_protocol = {
    .name = "sh1106",
    .manufacturer = "Sino Wealth",
    .model = "SH1106 OLED",
    .emulator = &sh1106_emulator,
    .demo = "{\"line1\": {\"text\": \"Grüße\", \"size\": 2}, \"line3\": \"Привет, Καλημέρα\", "
            "\"line5\": \"Text that is too long for its line glides past\"}",
    .demo_rank = 1,
    .configure = configure_sh1106,
    OLED_PROTOCOL(2000000),
};
