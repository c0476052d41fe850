/* A line of digits may have one colon, in a fixed place. */
#pragma once

#include "daemon/content/layout/flow.h"

/*
 * The last step for the strips of whole lines, in which each colon is still a marked point. If a
 * strip has one, and can stand so that this meets the line's, it does. Any other colon stays a
 * point, or on a line without points becomes a blank cell, so that the digits around it are not one
 * number.
 */
void flow_place_colons(struct flow *flow, const struct typesetter *setter);
