/* A command's integer and byte arguments, after the bank, are its parameters in their order. */
#include "protocols/its/adapter.h"

#define BANK OPTIONAL_INTEGER("bank", 1, ITS_BANKS, "1", "the manual's LINE1 or LINE2")
#define ADDRESS INTEGER_PARAM("address", 0, ITS_BANK_SIZE - 1, "in the bank")

enum { BANKED = ITS_NATIVE_BANKED, QUERY = ITS_NATIVE_QUERY, STRING = ITS_NATIVE_STRING };

static const struct param bank[] = {BANK, {0}};
static const struct param address[] = {BANK, ADDRESS, {0}};
static const struct param pwm[] = {
    INTEGER_PARAM("value", 0, ITS_MAX_PWM, "0 is dark"),
    {0},
};
static const struct param fill[] = {
    BANK,
    OPTIONAL_INTEGER("value", 0, UINT8_MAX, "0", "for every byte"),
    {0},
};
static const struct param write_byte[] = {
    BANK,
    ADDRESS,
    INTEGER_PARAM("value", 0, UINT8_MAX, "as the memory holds it"),
    {0},
};
static const struct param write_block[] = {
    BANK,
    ADDRESS,
    BYTES_PARAM("data", 1, ITS_BANK_SIZE, "as the memory holds it"),
    {0},
};
static const struct param read_block[] = {
    BANK,
    ADDRESS,
    INTEGER_PARAM("count", 1, ITS_BANK_SIZE, "of bytes"),
    {0},
};
static const struct param status[] = {
    OPTIONAL_BOOLEAN("bank1", "true", "select LINE1"),
    OPTIONAL_BOOLEAN("bank2", "false", "select LINE2"),
    OPTIONAL_BOOLEAN("decrement", "false", "pointers count down"),
    OPTIONAL_BOOLEAN("power_led", "true", "light the power LED"),
    OPTIONAL_BOOLEAN("literal", "false", "messages are words"),
    {0},
};
static const struct param font[] = {
    BYTES_PARAM("data", ITS_FONT_SIZE, ITS_FONT_SIZE, "a font file, which starts with 1B 3F"),
    {0},
};
static const struct param buffer[] = {
    BANK,
    OPTIONAL_INTEGER("start", 0, 140, "0", "an address, a multiple of 10"),
    INTEGER_PARAM("count", 0, 80, "of indicators, a multiple of 10; 0 removes the buffer"),
    OPTIONAL_CHOICE("kind", CHOICES("14seg", "16seg", "17seg"), "14seg", "of indicators"),
    {0},
};
static const struct param position[] = {
    BANK,
    INTEGER_PARAM("position", 0, ITS_BANK_SIZE - 1, "an indicator"),
    {0},
};
static const struct param string[] = {
    BANK,
    BYTES_PARAM("data", 1, 2 * ITS_BANK_SIZE, "00-0F digits, 10 point, 11 blank, 20-FF characters"),
    {0},
};
static const struct param text[] = {
    BANK,
    REQUIRED_PARAM(PARAM_TEXT, "text", 1, ITS_BANK_SIZE, "printable ASCII"),
    {0},
};

/* clang-format off */
#define COMMON_NATIVES                                                                             \
    {"test", ITS_TEST, NATIVE_REPEATABLE, NULL, "test the connection"},                            \
    {"set_pwm", ITS_PWM, NATIVE_SETS, pwm, "set the brightness"},                                  \
    {"get_pwm", ITS_PWM | QUERY, NATIVE_REPEATABLE, NULL, "read the brightness"},                  \
    {"fill", ITS_FILL | BANKED, NATIVE_DRAWS, fill, "clear or fill a bank"},                       \
    {"write_byte", ITS_WRITE_BYTE | BANKED, NATIVE_DRAWS, write_byte, "write a byte"},             \
    {"write_block", ITS_WRITE_BLOCK | BANKED, NATIVE_DRAWS, write_block, "write bytes"},           \
    {"read_byte", ITS_READ_BYTE | BANKED, NATIVE_REPEATABLE, address, "read a byte"},              \
    {"read_block", ITS_READ_BLOCK | BANKED, NATIVE_REPEATABLE, read_block, "read bytes"},          \
    {"set_status", ITS_STATUS, 0, status, "write the status byte"},                                \
    {"get_status", ITS_STATUS | QUERY, NATIVE_REPEATABLE, NULL, "read the status byte"},           \
    {"measure_light", ITS_LIGHT, NATIVE_REPEATABLE, NULL, "measure the light"},                    \
    {"save", ITS_SAVE, NATIVE_STORES, NULL, "keep the PWM and the status for power-up"},           \
    {"restart", ITS_RESTART, NATIVE_RESETS, NULL, "restart the controller"},                       \
    {"download_font", ITS_DOWNLOAD_FONT, NATIVE_REPEATABLE, NULL, "read the font"},                \
    {"upload_font", ITS_UPLOAD_FONT, NATIVE_STORES | NATIVE_RESETS, font,                          \
     "store a font, and verify it"},                                                               \
    {"set_digit_pointer", ITS_DIGIT_POINTER | BANKED, 0, address, "where digits go"},              \
    {"get_digit_pointer", ITS_DIGIT_POINTER | BANKED | QUERY, NATIVE_REPEATABLE, bank,             \
     "read the digit pointer"},                                                                    \
    {"define_character_buffer", ITS_BUFFER | BANKED, NATIVE_STORES | NATIVE_RESETS, buffer,        \
     "reserve memory for characters"},                                                             \
    {"get_character_buffer", ITS_BUFFER | BANKED | QUERY, NATIVE_REPEATABLE | NATIVE_RESETS, bank, \
     "read where the character buffer is"},                                                        \
    {"set_character_pointer", ITS_CHARACTER_POINTER | BANKED, 0, position, "where characters go"}, \
    {"get_character_pointer", ITS_CHARACTER_POINTER | BANKED | QUERY, NATIVE_REPEATABLE, bank,     \
     "read the character pointer"},                                                                \
    {"write_string", STRING | BANKED, NATIVE_DRAWS, string, "send digits and characters"},         \
    {"write_text", STRING | BANKED, NATIVE_DRAWS, text, "send characters"}
/* clang-format on */

const struct native its_dca_natives[] = {
    COMMON_NATIVES,
    {"measure_input_voltage", ITS_INPUT_VOLTAGE, NATIVE_REPEATABLE, NULL, "measure VIN"},
    {"measure_supply_voltage", ITS_SUPPLY_VOLTAGE, NATIVE_REPEATABLE, NULL, "measure VCC"},
    {0},
};

const struct native its_mca_natives[] = {
    COMMON_NATIVES,
    {"select_slave", ITS_SELECT, NATIVE_REPEATABLE, NULL, "select this display on RS-485"},
    {0},
};
