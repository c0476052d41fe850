/* Makes failed commands known, as few senders over MQTT read their results. */
#pragma once

/* Logs it, at a bounded rate, and publishes it as the display's last error. */
void refusals_note(const char *display, const char *message);
