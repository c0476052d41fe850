#include "protocols/crystalfontz/options.h"

/* The CFA631 and CFA635 have letters where ASCII has brackets, and the brackets elsewhere. */
static const struct charset european[] = {
    {0x14, u"«»"},
    {0x1D, u"^"},
    {0x20, u" !\"#¤%&'()*+,-./0123456789:;<=>?¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§"},
    {0x60, u"¿abcdefghijklmnopqrstuvwxyzäöñüà°¹²³"},
    {0x8A, u"½¼±"},
    {0x8F, u"µ"},
    {0xA0, u"@£$¥èéùìòÇ"},
    {0xAB, u"Øø"},
    {0xAE, u"Åå"},
    {0xB1, u"¢"},
    {0xBC, u"ÆæßÉ"},
    {0xC4, u"_ÈÊêç"},
    {0xCE, u"~"},
    {0xE2, u"ÁÍÓÚÝáíóúýÔô"},
    {0xFA, u"[\\]{|}"},
    {0},
};

static const char *const model_names[] = {"cfa533", "cfa631", "cfa633", "cfa635", NULL};

static const struct crystalfontz_module models[] = {
    {"CFA533", CFA533, .columns = 16, .rows = 2, .max_contrast = 50},
    {"CFA631", CFA631, .columns = 20, .rows = 2, .charset = european, .max_contrast = 254},
    {"CFA633", CFA633, .columns = 16, .rows = 2, .max_contrast = 50},
    {"CFA635", CFA635, .columns = 20, .rows = 4, .charset = european, .max_contrast = 254},
};

const struct param crystalfontz_options[] = {
    [OPTION_MODEL] =
        OPTIONAL_CHOICE("model", model_names, "cfa635",
                        "if the module says that it is another, the display's error names it"),
    [OPTION_PROBES] = OPTIONAL_INTEGER("probes", 0, CRYSTALFONTZ_MAX_PROBES, "1",
                                       "how many 1-Wire temperature probes to look for"),
    [OPTION_FAN_PULSES] =
        OPTIONAL_INTEGER("fan_pulses", 1, 8, "2", "how many a fan's tachometer gives in a turn"),
    [OPTION_BYTE_ORDER] = OPTIONAL_CHOICE(
        "byte_order", CHOICES("auto", "low_first", "high_first"), "auto",
        "try `high_first` if fan speeds jump about; `auto` learns it only from a probe"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};

struct crystalfontz_module crystalfontz_options_read(const struct setup *setup) {
    struct crystalfontz_module module = models[setup->options[OPTION_MODEL].integer];
    if (!module.charset)
        module.charset = charsets[CHARSET_A00];
    module.probes = setup->options[OPTION_PROBES].integer;
    module.fans = module.family == CFA533 ? 0 : CRYSTALFONTZ_FANS;
    module.fan_pulses = setup->options[OPTION_FAN_PULSES].integer;
    module.byte_order = setup->options[OPTION_BYTE_ORDER].integer;
    return module;
}

const char *crystalfontz_model_option(const char *name) {
    int model = names_find(model_names, name);
    return model < 0 ? NULL : model_names[model];
}
