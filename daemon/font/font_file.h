/* The bytes of a font, all in memory, so that drawing a letter never waits for a disk. */
#pragma once

#include "protocols/core/problem.h"

struct font_file {
    uint8_t *bytes;
    size_t length;
    bool mapped;
};

/* A number that changes when the file does. False unless it is a regular file of a sane size. */
bool font_file_identify(const char *path, uint64_t *identity, struct problem *problem);

/* Only after that, and with FreeType loaded. Blocks. Unpacks gzip. */
bool font_file_read(struct font_file *file, const char *path, struct problem *problem);
void font_file_clear(struct font_file *file);
