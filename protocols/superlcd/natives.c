/* The manual's 18 commands. Arguments are listed in the order of the packet's data. */
#include "protocols/superlcd/adapter.h"

enum { PEAK_TRAILER = 0x80 };

static const char *const suffixes[] = {"voltage", "percent", "channel", "none", NULL};

/* clang-format off */
#define GRAPH(channel, suffix, needed)                                                             \
    {channel, PARAM_INTEGER, .min = 0, .max = 9, .required = (needed),                                           \
     .help = "analog input 0 to 7, or the temperature: 8 for Celsius, 9 for Fahrenheit"},          \
    {suffix, PARAM_CHOICE, .choices = suffixes, .fallback = "voltage",                             \
     .help = "what follows the graph"}
/* clang-format on */
#define GRAPH_A(needed) GRAPH("channel_a", "suffix_a", needed)
#define GRAPH_B(needed) GRAPH("channel_b", "suffix_b", needed)
#define GRAPH_C(needed) GRAPH("channel_c", "suffix_c", needed)
#define GRAPH_D(needed) GRAPH("channel_d", "suffix_d", needed)

const struct param superlcd_graph_params[] = {GRAPH("channel", "suffix", true), {0}};

static const struct param one_graph[] = {GRAPH_A(true), {0}};
static const struct param two_graphs[] = {GRAPH_A(true), GRAPH_B(true), {0}};
static const struct param three_graphs[] = {GRAPH_A(true), GRAPH_B(true), GRAPH_C(true), {0}};
static const struct param four_graphs[] = {
    GRAPH_A(true), GRAPH_B(true), GRAPH_C(true), GRAPH_D(true), {0}};

static const struct param stored_mode[] = {
    {"mode", PARAM_CHOICE,
     .choices = CHOICES("text_mode", "graph_mode1", "graph_mode2", "graph_mode3", "graph_mode4",
                        "mixed_mode1", "mixed_mode2"),
     .required = true, .help = "the mode after power-up"},
    GRAPH_A(false),
    GRAPH_B(false),
    GRAPH_C(false),
    GRAPH_D(false),
    {0},
};
static const struct param directions[] = {
    {"inputs", PARAM_INTEGER, .min = 0, .max = 255, .required = true,
     .help = "bit N makes pin N an input"},
    {0},
};
static const struct param levels[] = {
    {"value", PARAM_INTEGER, .min = 0, .max = 255, .required = true,
     .help = "bit N drives pin N high"},
    {0},
};
static const struct param channel[] = {
    {"channel", PARAM_INTEGER, .min = 0, .max = SUPERLCD_CHANNELS - 1, .required = true,
     .help = "the input"},
    {0},
};
static const struct param backlight[] = {
    {"on", PARAM_BOOLEAN, .required = true, .help = "whether it is lit"},
    {0},
};
static const struct param peak[] = {
    {"delay", PARAM_INTEGER, .min = 0, .max = 63, .required = true,
     .help = "how long a peak is held, in steps of 80 ms; 0 for no peak meter"},
    {"trailer", PARAM_BOOLEAN, .fallback = "false", .help = "whether it then falls slowly"},
    {0},
};

/* Indexed by code. */
const struct native superlcd_natives[] = {
    {"text_mode", SUPERLCD_TEXT_MODE, NATIVE_DRAWS, NULL, "two lines of text"},
    {"graph_mode1", SUPERLCD_GRAPH_MODE1, NATIVE_DRAWS, two_graphs, "graph A above B"},
    {"graph_mode2", SUPERLCD_GRAPH_MODE2, NATIVE_DRAWS, three_graphs, "graphs A and B above C"},
    {"graph_mode3", SUPERLCD_GRAPH_MODE3, NATIVE_DRAWS, three_graphs, "graph A above B and C"},
    {"graph_mode4", SUPERLCD_GRAPH_MODE4, NATIVE_DRAWS, four_graphs,
     "graphs A and B above C and D"},
    {"mixed_mode1", SUPERLCD_MIXED_MODE1, NATIVE_DRAWS, one_graph, "text above graph A"},
    {"mixed_mode2", SUPERLCD_MIXED_MODE2, NATIVE_DRAWS, two_graphs, "text above graphs A and B"},
    {"store_mode", SUPERLCD_STORE_MODE, NATIVE_STORES, stored_mode, "store the power-up mode"},
    {"set_dig_direction", SUPERLCD_SET_DIG_DIRECTION, NATIVE_SETS, directions,
     "choose inputs and outputs"},
    {"set_dig_value", SUPERLCD_SET_DIG_VALUE, NATIVE_SETS, levels, "set all outputs"},
    {"read_dig_value", SUPERLCD_READ_DIG_VALUE, NATIVE_REPEATABLE, NULL, "read all pins"},
    {"read_filtered_analog", SUPERLCD_READ_FILTERED_ANALOG, NATIVE_REPEATABLE, channel,
     "read the mean of the last five samples"},
    {"read_raw_analog", SUPERLCD_READ_RAW_ANALOG, NATIVE_REPEATABLE, channel,
     "read the last sample"},
    {"backlight", SUPERLCD_BACKLIGHT, NATIVE_SETS, backlight, "switch the backlight"},
    {"read_temp", SUPERLCD_READ_TEMP, NATIVE_REPEATABLE, NULL, "read the thermometer"},
    {"read_peak", SUPERLCD_READ_PEAK, 0, channel, "read the highest sample, and reset it"},
    {"set_peak", SUPERLCD_SET_PEAK, 0, peak, "set the graphs' peak meter"},
    {"store_peak", SUPERLCD_STORE_PEAK, NATIVE_STORES, peak, "store the power-up peak meter"},
    {0},
};

static size_t mode_data_length(long mode) {
    return params_count(superlcd_natives[mode].arguments);
}

struct superlcd_packet superlcd_native_command(const struct job *job) {
    const struct value *arguments = job->arguments;
    struct superlcd_packet command = {.code = job->native->code};

    if (job->native->arguments == peak) {
        command.data[command.length++] =
            (uint8_t)(arguments[0].integer | (arguments[1].integer ? PEAK_TRAILER : 0));
        return command;
    }
    command.length = command.code == SUPERLCD_STORE_MODE
                         ? 1 + mode_data_length(arguments[0].integer)
                         : params_count(job->native->arguments);
    for (unsigned i = 0; i < command.length; i++)
        command.data[i] = (uint8_t)arguments[i].integer;
    return command;
}

/* A stored mode takes the arguments of that mode's own command. */
bool superlcd_native_check(const void *state, const struct native *native,
                           const struct value *arguments, struct problem *problem) {
    (void)state;
    if (native->code != SUPERLCD_STORE_MODE)
        return true;

    const struct native *mode = &superlcd_natives[arguments[0].integer];
    size_t used = params_count(mode->arguments);
    for (size_t i = used; i < params_count(four_graphs); i++)
        if (arguments[1 + i].given)
            return problem_invalid(problem, "%s: %s has no such graph", four_graphs[i].name,
                                   mode->name);
    return values_check_required(mode->arguments, arguments + 1, problem);
}
