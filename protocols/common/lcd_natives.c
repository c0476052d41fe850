#include "protocols/common/lcd_natives.h"

void lcd_put_arguments(const struct job *job, struct exchange *exchange) {
    const struct param *params = job->native->arguments;
    for (size_t i = 0; i < params_count(params); i++) {
        const struct value *value = &job->arguments[i];
        if (params[i].type == PARAM_BYTES)
            exchange_append(exchange, value->bytes, value->length);
        else if (value->given || params[i].fallback)
            exchange_append(exchange, BYTES(value->integer));
    }
}

bool lcd_check_argument(const struct native *native, const struct value *arguments,
                        const char *name, unsigned max, struct problem *problem) {
    int index = params_find(native->arguments, name);
    if (index < 0 || arguments[index].integer <= (long)max)
        return true;
    return problem_invalid(problem, "%s: at most %u on this display", name, max);
}
