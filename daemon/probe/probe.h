/* Finding ports, and the display on one. Each prints what it finds and returns an exit status. */
#pragma once

int probe_list_ports(void);

/* Runs a loop of its own. */
int probe_port(const char *port);
