#include "daemon/font/freetype.h"

#include <dlfcn.h>

struct freetype freetype;

bool freetype_load(struct problem *problem) {
    if (freetype.library)
        return true;
    void *handle = dlopen("libfreetype.so.6", RTLD_LAZY);
    bool found = handle;
#define FIND(name) found = found && (freetype.name = dlsym(handle, "FT_" #name));
    FREETYPE_FUNCTIONS(FIND)
    if (!found)
        return problem_invalid(problem, "fonts need FreeType, from libfreetype6: %s", dlerror());
    return freetype.Init_FreeType(&freetype.library) == 0 ||
           problem_invalid(problem, "FreeType does not start");
}
