/* Commands in, results out. */
#pragma once

#include "daemon/mqtt/broker/message.h"

/* Ignores what is not on a command topic of one of our displays. */
void commands_receive(const struct message *message);
