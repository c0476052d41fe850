#include "protocols/core/gpio.h"

#include <string.h>

static bool is_gpio_name(const char *text) {
    const char *colon = strrchr(text, ':');
    size_t digits = colon ? strspn(colon + 1, "0123456789") : 0;
    return colon != text && digits >= 1 && digits <= 5 && colon[1 + digits] == '\0';
}

bool gpio_read_option(struct gpio *gpio, const char *key, const char *text,
                      struct problem *problem) {
    *gpio = (struct gpio){key, text};
    return !text || is_gpio_name(text) ||
           problem_invalid(problem, "%s: must be CHIP:LINE, such as gpiochip0:17, not \"%.40s\"",
                           key, text);
}
