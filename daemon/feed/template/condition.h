/* The `when` of a [screen]: `FIELD == VALUE`. */
#pragma once

#include "daemon/feed/template/placeholder.h"

/* Starts zeroed, and then holds for all. */
struct condition {
    const struct placeholder *field;
    const struct comparison *comparison;
    char *value;
};

/* The field belongs to the scope. Clear it also after a failure. */
bool condition_parse(struct condition *condition, struct scope *scope, const char *source,
                     struct problem *problem);
void condition_clear(struct condition *condition);

/* Whether it is about the messages of this topic of the scope. Others pass. */
bool condition_concerns(const struct condition *condition, int topic);

/* `finding` is that of its field. It never holds for a message without one. */
bool condition_holds(const struct condition *condition, struct finding finding, const char *topic);
