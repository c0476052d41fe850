#include "protocols/core/fonts/fourteen_segment.h"

#include <uchar.h>

/* The outer segments as on a digit, and the inner ones by their direction from the middle. */
enum {
    A = 1 << 0,
    B = 1 << 1,
    C = 1 << 2,
    D = 1 << 3,
    E = 1 << 4,
    F = 1 << 5,
    WEST = 1 << 6,
    EAST = 1 << 7,
    NW = 1 << 8,
    NORTH = 1 << 9,
    NE = 1 << 10,
    SW = 1 << 11,
    SOUTH = 1 << 12,
    SE = 1 << 13,
};

enum {
    LEFT = E | F,
    RIGHT = B | C,
    RING = A | RIGHT | D | LEFT,
    BAR = WEST | EAST,
    STEM = NORTH | SOUTH,
    RISE = SW | NE,
    FALL = NW | SE,
};

static const struct {
    char16_t code;
    uint16_t pattern;
} shapes[] = {
    {' ', 0},
    {'0', RING | RISE},
    {'1', NE | RIGHT},
    {'2', A | B | BAR | E | D},
    {'3', A | RIGHT | EAST | D},
    {'4', F | BAR | RIGHT},
    {'5', A | F | BAR | C | D},
    {'6', A | LEFT | BAR | C | D},
    {'7', A | RIGHT},
    {'8', RING | BAR},
    {'9', A | F | BAR | RIGHT | D},
    {'A', A | LEFT | RIGHT | BAR},
    {'B', A | STEM | EAST | RIGHT | D},
    {'C', A | LEFT | D},
    {'D', A | STEM | RIGHT | D},
    {'E', A | LEFT | WEST | D},
    {'F', A | LEFT | WEST},
    {'G', A | LEFT | D | C | EAST},
    {'H', LEFT | BAR | RIGHT},
    {'I', A | STEM | D},
    {'J', RIGHT | D | E},
    {'K', LEFT | WEST | NE | SE},
    {'L', LEFT | D},
    {'M', LEFT | NW | NE | RIGHT},
    {'N', LEFT | FALL | RIGHT},
    {'O', RING},
    {'P', LEFT | A | B | BAR},
    {'Q', RING | SE},
    {'R', LEFT | A | B | BAR | SE},
    {'S', A | NW | EAST | C | D},
    {'T', A | STEM},
    {'U', LEFT | D | RIGHT},
    {'V', LEFT | RISE},
    {'W', LEFT | SW | SE | RIGHT},
    {'X', RISE | FALL},
    {'Y', NW | NE | SOUTH},
    {'Z', A | RISE | D},
    {'!', B},
    {'"', F | NORTH},
    {'#', STEM | RIGHT | BAR | D},
    {'$', A | F | BAR | C | D | STEM},
    {'%', F | RISE | C},
    {'&', A | NW | NORTH | WEST | E | D | SE},
    {'\'', NORTH},
    {'(', NE | SE},
    {')', NW | SW},
    {'*', BAR | STEM | RISE | FALL},
    {'+', BAR | STEM},
    {'-', BAR},
    {'/', RISE},
    {';', NORTH | SW},
    {'<', SW | D},
    {'=', BAR | D},
    {'>', SE | D},
    {'?', A | B | EAST | SOUTH},
    {'@', A | LEFT | D | B | EAST | NORTH},
    {'[', A | LEFT},
    {'\\', FALL},
    {']', A | RIGHT | D},
    {'^', SW | SE},
    {'_', D},
    {'`', NW},
    {'{', WEST | NE | SE},
    {'|', STEM},
    {'}', NW | SW | EAST},
    {'~', F | NW | EAST},
    {u'°', A | B | BAR | F},
};

int fourteen_segment_pattern(uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        if (shapes[i].code == code)
            return shapes[i].pattern;
    return -1;
}

int fourteen_segment_likeness(uint32_t code) {
    if (code == ',' || code == ':')
        return code == ',' ? SW : STEM;
    return fourteen_segment_pattern(code >= 'a' && code <= 'z' ? code - 'a' + 'A' : code);
}

uint16_t fourteen_segment_glyph(uint32_t pattern) {
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        if (shapes[i].pattern == pattern)
            return shapes[i].code;
    return 0;
}
