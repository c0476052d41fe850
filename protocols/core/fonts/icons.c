#include "protocols/core/fonts/icons.h"

#include <strings.h>

#include "protocols/core/fonts/icon_drawings.h"

enum { LOWEST_SIGN = 0x2190 };

const struct icon icons[] = {
    {"sun", U"☀☼🌞🔆🔅🌤"},
    {"moon", U"🌙☾☽🌛🌜"},
    {"cloud", U"☁⛅🌥"},
    {"rain", U"🌧🌦☔☂⛈"},
    {"snow", U"❄❅❆🌨"},
    {"wind", U"💨🌬"},
    {"drop", U"💧💦🌢"},
    {"thermometer", U"🌡"},
    {"fire", U"🔥"},
    {"bolt", U"⚡🗲🌩"},
    {"battery", U"🔋"},
    {"battery_low", U"🪫"},
    {"plug", U"🔌"},
    {"bulb", U"💡"},
    {"power", U"⏻"},
    {"wifi", U"📶🛜"},
    {"home", U"🏠🏡⌂"},
    {"door", U"🚪"},
    {"window", U"🪟"},
    {"lock", U"🔒🔐"},
    {"unlock", U"🔓"},
    {"key", U"🔑🗝"},
    {"bell", U"🔔🛎"},
    {"warning", U"⚠❗❕🚨"},
    {"check", U"✓✔✅☑"},
    {"cross", U"✗✘✖✕❌❎"},
    {"heart", U"♥❤♡💓💖💗💙💚💛💜🧡"},
    {"star", U"★☆⭐🌟"},
    {"smile", U"🙂☺😀😃😊"},
    {"person", U"👤🧍🚶"},
    {"car", U"🚗🚘🚙"},
    {"trash", U"🗑"},
    {"mail", U"✉📧📨📩📬📫"},
    {"phone", U"📞☎✆📱"},
    {"clock", U"🕒⏰⏱⏲⌚🕐🕑🕓🕔🕕🕖🕗🕘🕙🕚🕛"},
    {"hourglass", U"⏳⌛"},
    {"note", U"♪♫♬🎵🎶"},
    {"speaker", U"🔊🔉🔈📢"},
    {"play", U"▶►⏵"},
    {"pause", U"⏸"},
    {"stop", U"⏹■"},
    {"next", U"⏭⏩"},
    {"previous", U"⏮⏪"},
    {"arrow_up", U"↑⬆⇧🔼"},
    {"arrow_down", U"↓⬇⇩🔽"},
    {"arrow_left", U"←⬅⇦"},
    {"arrow_right", U"→➡⇨➔"},
};

const size_t icon_count = COUNT_OF(icons);

const struct icon *icon_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(icons); i++)
        if (strcasecmp(icons[i].name, name) == 0)
            return &icons[i];
    return NULL;
}

const struct icon *icon_of_sign(uint32_t code) {
    for (size_t i = 0; code >= LOWEST_SIGN && i < COUNT_OF(icons); i++)
        for (const char32_t *sign = icons[i].signs; *sign; sign++)
            if (*sign == code)
                return &icons[i];
    return NULL;
}

const struct icon *icon_of_glyph(uint32_t glyph) {
    return glyph - FIRST_ICON_GLYPH < COUNT_OF(icons) ? &icons[glyph - FIRST_ICON_GLYPH] : NULL;
}

uint16_t icon_glyph(const struct icon *icon) {
    return (uint16_t)(FIRST_ICON_GLYPH + (icon - icons));
}

static uint16_t column_read(const char *const *rows, unsigned height, size_t x) {
    uint16_t column = 0;
    for (unsigned row = 0; row < height; row++)
        column |= (rows[row][x] == '#') << row;
    return column;
}

void icon_columns(const struct icon *icon, uint8_t columns[DOT_FONT_WIDTH]) {
    size_t index = (size_t)(icon - icons), left = index % ICONS_IN_BAND * (DOT_FONT_WIDTH + 1);
    for (size_t x = 0; x < DOT_FONT_WIDTH; x++)
        columns[x] = (uint8_t)column_read(icon_bands[index / ICONS_IN_BAND].small, DOT_FONT_HEIGHT,
                                          left + x);
}

void icon_large_columns(const struct icon *icon, uint16_t columns[LARGE_ICON_SIDE]) {
    size_t index = (size_t)(icon - icons), left = index % ICONS_IN_BAND * (LARGE_ICON_SIDE + 1);
    for (size_t x = 0; x < LARGE_ICON_SIDE; x++)
        columns[x] =
            column_read(icon_bands[index / ICONS_IN_BAND].large, LARGE_ICON_SIDE, left + x);
}
