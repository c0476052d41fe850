/* The manual's 18 commands. Arguments are listed in the order of the packet's data. */
#include "protocols/superlcd/adapter.h"

enum { PEAK_TRAILER = 0x80 };

static const char *const suffixes[] = {"voltage", "percent", "channel", "none", NULL};

#define CHANNEL_HELP "analog input 0 to 7, or the temperature: 8 for Celsius, 9 for Fahrenheit"
#define SUFFIX(key) OPTIONAL_CHOICE(key, suffixes, "voltage", "what follows the graph")
#define GRAPH(tail) INTEGER_PARAM("channel" tail, 0, 9, CHANNEL_HELP), SUFFIX("suffix" tail)
#define OPTIONAL_GRAPH(tail)                                                                       \
    OPTIONAL_INTEGER("channel" tail, 0, 9, NULL, CHANNEL_HELP), SUFFIX("suffix" tail)

const struct param superlcd_graph_params[] = {GRAPH(""), {0}};

static const struct param one_graph[] = {GRAPH("_a"), {0}};
static const struct param two_graphs[] = {GRAPH("_a"), GRAPH("_b"), {0}};
static const struct param three_graphs[] = {GRAPH("_a"), GRAPH("_b"), GRAPH("_c"), {0}};
static const struct param four_graphs[] = {GRAPH("_a"), GRAPH("_b"), GRAPH("_c"), GRAPH("_d"), {0}};

static const struct param stored_mode[] = {
    CHOICE_PARAM("mode",
                 CHOICES("text_mode", "graph_mode1", "graph_mode2", "graph_mode3", "graph_mode4",
                         "mixed_mode1", "mixed_mode2"),
                 "the mode after power-up"),
    OPTIONAL_GRAPH("_a"),
    OPTIONAL_GRAPH("_b"),
    OPTIONAL_GRAPH("_c"),
    OPTIONAL_GRAPH("_d"),
    {0},
};
static const struct param channel[] = {
    INTEGER_PARAM("channel", 0, SUPERLCD_CHANNELS - 1, "the input"),
    {0},
};
static const struct param peak[] = {
    INTEGER_PARAM("delay", 0, 63,
                  "how long a peak is held, in steps of 80 ms; 0 for no peak meter"),
    OPTIONAL_BOOLEAN("trailer", "false", "whether it then falls slowly"),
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
    {"set_dig_direction", SUPERLCD_SET_DIG_DIRECTION, NATIVE_SETS,
     PARAMS(INTEGER_PARAM("inputs", 0, 255, "bit N makes pin N an input")),
     "choose inputs and outputs"},
    {"set_dig_value", SUPERLCD_SET_DIG_VALUE, NATIVE_SETS,
     PARAMS(INTEGER_PARAM("value", 0, 255, "bit N drives pin N high")), "set all outputs"},
    {"read_dig_value", SUPERLCD_READ_DIG_VALUE, NATIVE_REPEATABLE, NULL, "read all pins"},
    {"read_filtered_analog", SUPERLCD_READ_FILTERED_ANALOG, NATIVE_REPEATABLE, channel,
     "read the mean of the last five samples"},
    {"read_raw_analog", SUPERLCD_READ_RAW_ANALOG, NATIVE_REPEATABLE, channel,
     "read the last sample"},
    {"backlight", SUPERLCD_BACKLIGHT, NATIVE_SETS, PARAMS(BOOLEAN_PARAM("on", "whether it is lit")),
     "switch the backlight"},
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
static bool stored_mode_check(const struct value *arguments, struct problem *problem) {
    const struct native *mode = &superlcd_natives[arguments[0].integer];
    size_t used = params_count(mode->arguments);
    for (size_t i = used; i < params_count(four_graphs); i++)
        if (arguments[1 + i].given)
            return problem_invalid(problem, "%s: %s has no such graph", four_graphs[i].name,
                                   mode->name);
    return values_check_required(mode->arguments, arguments + 1, problem);
}

static bool direction_check(const struct superlcd_module *module, long inputs,
                            struct problem *problem) {
    for (unsigned pin = 0; module->lists_outputs && pin < SUPERLCD_PINS; pin++)
        if (!((inputs | module->outputs) >> pin & 1))
            return problem_invalid(
                problem, "inputs: pin %u is not in the option outputs, so it must stay an input",
                pin);
    return true;
}

bool superlcd_native_check(const void *state, const struct native *native,
                           const struct value *arguments, struct problem *problem) {
    const struct superlcd *adapter = state;
    if (native->code == SUPERLCD_SET_DIG_DIRECTION)
        return direction_check(&adapter->module, arguments[0].integer, problem);
    return native->code != SUPERLCD_STORE_MODE || stored_mode_check(arguments, problem);
}
