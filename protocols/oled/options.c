#include "protocols/oled/options.h"

static const struct oled_module glasses[] = {
    {128, 64, .rows_alternate = true}, {128, 32, .rows_alternate = false},
    {64, 48, .rows_alternate = true},  {64, 32, .rows_alternate = true},
    {72, 40, .rows_alternate = true},
};

const struct param oled_options[] = {
    [OPTION_WIDTH] = OPTIONAL_INTEGER("width", 64, 128, "128", "dots, before any rotation"),
    [OPTION_HEIGHT] = OPTIONAL_INTEGER(
        "height", 32, 64, "64", "dots; the sizes are 128x64, 128x32, 64x48, 64x32 and 72x40"),
    [OPTION_ROTATION] = OPTIONAL_CHOICE("rotation", CHOICES("0", "90", "180", "270"), "0",
                                        "degrees by which the picture turns, clockwise"),
    [OPTION_PIXELS] = PIXEL_OPTIONS,
    [OPTION_COLUMN_OFFSET] =
        OPTIONAL_INTEGER("column_offset", 0, 68, NULL, "the RAM column at the glass's left edge",
                         .implied = "the glass is in the middle"),
    [OPTION_DC_GPIO] = OPTIONAL_TEXT("dc_gpio", "`CHIP:LINE` of the GPIO on DC, which SPI needs"),
    [OPTION_RESET_GPIO] = OPTIONAL_TEXT("reset_gpio", "`CHIP:LINE` of the GPIO on RES"),
    [OPTION_READ_BACK] = OPTIONAL_BOOLEAN("read_back", "true", "`false` never reads on I2C"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};

static bool glass_find(unsigned width, unsigned height, struct oled_module *module,
                       struct problem *problem) {
    problem_invalid(problem, "width: no glass is %ux%u; choose from", width, height);
    for (size_t i = 0; i < COUNT_OF(glasses); i++) {
        *module = glasses[i];
        if (module->width == width && module->height == height)
            return true;
        problem_append(problem, "%s %ux%u", i ? "," : "", module->width, module->height);
    }
    return false;
}

bool oled_options_read(const struct setup *setup, unsigned ram_columns, struct oled_module *module,
                       struct problem *problem) {
    const struct value *options = setup->options, *offset = &options[OPTION_COLUMN_OFFSET];
    if (!glass_find(options[OPTION_WIDTH].integer, options[OPTION_HEIGHT].integer, module, problem))
        return false;
    unsigned spare = ram_columns - module->width;
    module->turns = options[OPTION_ROTATION].integer;
    module->first_column = offset->given ? (unsigned)offset->integer : spare / 2;
    if (module->first_column > spare)
        return problem_invalid(problem, "column_offset: at most %u on this glass%s", spare,
                               ram_columns == SH1106_COLUMNS
                                   ? ""
                                   : "; if the picture is 2 dots off, set protocol = sh1106");
    if (setup->transport == TRANSPORT_SPI && !options[OPTION_DC_GPIO].given)
        return problem_invalid(problem, "dc_gpio: missing; on SPI it names the GPIO on the DC "
                                        "pin, such as gpiochip0:24");
    if (setup->transport == TRANSPORT_I2C && options[OPTION_DC_GPIO].given)
        return problem_invalid(problem, "dc_gpio: only SPI has one; remove this key");
    return true;
}
