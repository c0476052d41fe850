/* Every protocol conforms under every quirk with its default options, except as listed here. */
#pragma once

#include "tests/support/quirks.h"

#define ITS "dca2x16 mca2x16"
#define OLEDS "ssd1306 sh1106"

static const struct quirk_need quirk_needs[] = {
    {"superlcd", "scroll=at_once", .option = "last_cell = skip"},
    {"superlcd", "line1_address=1", .option = "line1_address = 1"},
    {"superlcd", "line2_address=128", .option = "line2_address = 128"},

    {ITS, .quirk = "wiring=abcdefgp"},
    {ITS, "stores_codes=true", .option = "segment_order = pgfedcba",
     .hardware = "line1 = 7seg 8\nline2 = 14seg 10"},
    {ITS, "number_format=binary", .option = "number_format = binary",
     .revealed_by = "the readings"},
    {ITS, "number_format=decimal", .option = "number_format = decimal",
     .revealed_by = "the readings"},

    {"bifc", "work_time=1", .hopeless = "a restore takes half a minute"},

    {"ks480", "busy=1", .hopeless = "it is busy all the time"},

    {"matrixorbital", "output_on=v", .option = "outputs_inverted = true",
     .revealed_by = "switching an output"},
    {"matrixorbital", "vfd_brightest=3", .option = "brightness_inverted = true",
     .hardware = "model = vk"},

    {"crystalfontz", "firmware=early", .hardware = "model = cfa633"},
    {"crystalfontz", "probe_crc=bad", .hopeless = "no reading can be trusted"},

    {"ssd1306", "chip=sh1106", .hopeless = "it needs the other protocol"},
    {"sh1106", "chip=ssd1306", .option = "column_offset = 0"},
    {"sh1106", "chip=ssd1315", .option = "column_offset = 0"},
    {"sh1106", "chip=ssd1309", .option = "column_offset = 0"},
    {OLEDS, "status=refused", .hardware = "read_back = false"},
    {OLEDS, "status=mute", .hopeless = "the bus ends each write at its address"},
    {OLEDS, "needs_reset=true", .hardware = "reset_gpio = 0:25"},
    {0},
};
