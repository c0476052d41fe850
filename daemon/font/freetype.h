/* FreeType, loaded for the first font: linked, it would cost 0.8 MB where no display has pixels. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BITMAP_H
#include FT_GZIP_H

#include "protocols/core/problem.h"

#define FREETYPE_FUNCTIONS(X)                                                                      \
    X(Init_FreeType)                                                                               \
    X(New_Memory_Face)                                                                             \
    X(Done_Face)                                                                                   \
    X(Select_Size)                                                                                 \
    X(Set_Pixel_Sizes)                                                                             \
    X(Get_Char_Index)                                                                              \
    X(Load_Glyph)                                                                                  \
    X(Render_Glyph)                                                                                \
    X(Bitmap_Convert)                                                                              \
    X(Gzip_Uncompress)

extern struct freetype {
    FT_Library library;
#define FREETYPE_MEMBER(name) __typeof__(FT_##name) *(name);
    FREETYPE_FUNCTIONS(FREETYPE_MEMBER)
} freetype;

/* Fills in `freetype`, which then lasts as long as the process. */
bool freetype_load(struct problem *problem);
