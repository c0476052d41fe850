/* The last that is known of one sensor. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct reading {
    bool valid;
    bool withdrawn; /* earlier values may have been wrong, and no valid one has come since */
    double value;   /* rounded to the sensor's decimals; held while within the dead band */
    int64_t time;   /* of the last reading, on the wall clock */
    char *error;    /* why the last answer gave no valid reading, or NULL */
};
