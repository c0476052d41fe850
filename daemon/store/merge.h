/* Joins the state in memory with that of a file which turns up later. */
#pragma once

#include "daemon/api/json_reader.h"

/*
 * Gives the snapshot `newer` each setting, screen, line and fact that only `older` has, as if
 * `older` had been restored before the commands that made `newer`.
 */
void merge_snapshots(cJSON *newer, const cJSON *older);
