/* The commands that the modules have in common. */
#include "protocols/matrixorbital/adapter.h"
#include "protocols/matrixorbital/packets.h"

/* A native's code is its command byte, and the traits that a module needs for it. */
#define ON(traits, code) ((traits) << 8 | (code))
#define GENUINE(code) ON(TRAIT_GENUINE, code)
#define KEYPAD(code) ON(TRAIT_KEYPAD, code)

#define COLUMN INTEGER_PARAM("column", 1, 40, "counted from 1 at the left")
#define ROW INTEGER_PARAM("row", 1, 4, "counted from 1 at the top")
#define LEVEL INTEGER_PARAM("level", 0, 255, "a number from 0 to 255")
#define OUTPUT INTEGER_PARAM("output", 1, MATRIXORBITAL_MAX_OUTPUTS, "the output's number, from 1")
#define SLOT INTEGER_PARAM("slot", 0, CHARSET_SLOTS - 1, "which of the eight characters")
#define DOTS BYTES_PARAM("rows", CHARSET_ROWS, CHARSET_ROWS, "dots, from the top")
#define BANK INTEGER_PARAM("bank", 0, 4, "a stored set of characters")

enum { DRAWS = NATIVE_DRAWS, SETS = NATIVE_SETS, STORES = NATIVE_STORES };

static const char *const bauds[] = {"1200",  "2400",  "4800",   "9600", "19200",
                                    "38400", "57600", "115200", NULL};

const struct native matrixorbital_natives[] = {
    {"write", CODE_WRITE_TEXT, DRAWS,
     PARAMS(BYTES_PARAM("data", 1, LCD_MAX_POSITIONS, "character codes, in hex")),
     "write character codes at the cursor"},
    {"clear", CODE_CLEAR, DRAWS, NULL, "clear the screen"},
    {"home", CODE_HOME, DRAWS, NULL, "move the cursor to the first cell"},
    {"set_cursor", CODE_SET_CURSOR, DRAWS, PARAMS(COLUMN, ROW), "move the cursor"},
    {"cursor_back", 0x4C, DRAWS, NULL, "move the cursor one cell back"},
    {"cursor_forward", 0x4D, DRAWS, NULL, "move the cursor one cell on"},
    {"underline_cursor_on", 0x4A, DRAWS, NULL, "show the cursor as a line"},
    {"underline_cursor_off", CODE_UNDERLINE_OFF, DRAWS, NULL, "hide the line cursor"},
    {"block_cursor_on", 0x53, DRAWS, NULL, "show the cursor as a blinking block"},
    {"block_cursor_off", CODE_BLOCK_OFF, DRAWS, NULL, "hide the block cursor"},
    {"auto_wrap_on", CODE_AUTO_WRAP_ON, DRAWS, NULL, "continue on the next row"},
    {"auto_wrap_off", 0x44, DRAWS, NULL, "continue in the order of the LCD's memory"},
    {"auto_scroll_on", CODE_AUTO_SCROLL_ON, DRAWS | STORES, NULL, "scroll up when full"},
    {"auto_scroll_off", CODE_AUTO_SCROLL_OFF, DRAWS | STORES, NULL, "go home when full"},
    {"set_startup_screen", CODE_SET_STARTUP_SCREEN, STORES,
     PARAMS(BYTES_PARAM("data", 1, LCD_MAX_POSITIONS, "character codes, in hex")),
     "store a code for every cell"},

    {"define_character", CODE_DEFINE_CHARACTER, DRAWS, PARAMS(SLOT, DOTS), "define a character"},
    {"save_character", CODE_SAVE_CHARACTER, STORES, PARAMS(BANK, SLOT, DOTS),
     "store a character in a bank"},
    {"load_characters", CODE_LOAD_CHARACTERS, DRAWS, PARAMS(BANK), "define all eight from a bank"},
    {"save_startup_character", GENUINE(0xC2), STORES, PARAMS(SLOT, DOTS),
     "store a character for the start-up screen"},
    {"init_medium_digits", GENUINE(0x6D), DRAWS, NULL, "define the characters for big digits"},
    {"place_medium_digit", GENUINE(0x6F), DRAWS,
     PARAMS(ROW, COLUMN, INTEGER_PARAM("digit", 0, 9, "the digit")), "draw a digit two rows high"},
    {"init_large_digits", GENUINE(0x6E), DRAWS, NULL, "define the characters for big digits"},
    {"place_large_digit", GENUINE(0x23), DRAWS,
     PARAMS(COLUMN, INTEGER_PARAM("digit", 0, 9, "the digit")), "draw a digit four rows high"},
    {"init_horizontal_bar", GENUINE(0x68), DRAWS, NULL, "define the characters for bars"},
    {"place_horizontal_bar", GENUINE(0x7C), DRAWS,
     PARAMS(COLUMN, ROW,
            OPTIONAL_CHOICE("direction", CHOICES("right", "left"), "right", "in which it grows"),
            INTEGER_PARAM("length", 0, 200, "in dots")),
     "draw a bar, in dots"},
    {"init_narrow_vertical_bar", GENUINE(0x73), DRAWS, NULL, "define the characters for bars"},
    {"init_wide_vertical_bar", GENUINE(0x76), DRAWS, NULL, "define the characters for bars"},
    {"place_vertical_bar", GENUINE(0x3D), DRAWS,
     PARAMS(COLUMN, INTEGER_PARAM("length", 0, 32, "in dots")),
     "draw a bar from the bottom, in dots"},

    {"display_on", CODE_DISPLAY_ON, SETS,
     PARAMS(OPTIONAL_INTEGER("minutes", 0, 90, "0", "until it goes dark; 0 for never")),
     "light the display; 0 is for ever"},
    {"display_off", CODE_DISPLAY_OFF, SETS, NULL, "darken the display"},
    {"set_brightness", ON(TRAIT_LCD, CODE_SET_BRIGHTNESS), SETS | STORES, PARAMS(LEVEL),
     "set the backlight"},
    {"save_brightness", ON(TRAIT_LCD, 0x98), SETS | STORES, PARAMS(LEVEL),
     "set and store the level"},
    {"set_contrast", ON(TRAIT_LCD, CODE_SET_CONTRAST), SETS | STORES, PARAMS(LEVEL),
     "set the contrast"},
    {"save_contrast", ON(TRAIT_LCD, 0x91), SETS | STORES, PARAMS(LEVEL), "set and store the level"},
    {"set_vfd_brightness", ON(TRAIT_VFD, CODE_SET_VFD_BRIGHTNESS), SETS,
     PARAMS(INTEGER_PARAM("level", 0, 3, "one of four steps, from 0")), "set a VFD's brightness"},
    {"save_vfd_brightness", ON(TRAIT_VFD, 0x91), SETS | STORES,
     PARAMS(INTEGER_PARAM("level", 0, 3, "one of four steps, from 0")), "set and store the level"},
    {"output_on", CODE_OUTPUT_ON, SETS, PARAMS(OUTPUT), "switch an output on"},
    {"output_off", CODE_OUTPUT_OFF, SETS, PARAMS(OUTPUT), "switch an output off"},
    {"set_startup_output", 0xC3, STORES, PARAMS(OUTPUT, BOOLEAN_PARAM("on", "true or false")),
     "store an output's state after power-on"},

    {"auto_transmit_on", KEYPAD(CODE_AUTO_TRANSMIT_ON), 0, NULL, "send keys as they happen"},
    {"auto_transmit_off", KEYPAD(0x4F), 0, NULL, "keep keys until they are polled"},
    {"poll_keypad", KEYPAD(CODE_POLL_KEYPAD), 0, NULL, "take the oldest key that was kept"},
    {"clear_key_buffer", KEYPAD(0x45), 0, NULL, "drop the keys that were kept"},
    {"set_debounce_time", KEYPAD(0x55), 0,
     PARAMS(INTEGER_PARAM("steps", 0, 255, "the time, in steps of 6.5 ms")),
     "set how long a key must be steady"},
    {"set_auto_repeat", KEYPAD(CODE_AUTO_REPEAT), 0,
     PARAMS(CHOICE_PARAM("mode", CHOICES("resend", "up_down"), "what a held key does")),
     "repeat a held key, or report its release"},
    {"auto_repeat_off", KEYPAD(0x60), 0, NULL, "report presses only"},
    {"assign_key_codes", KEYPAD(0xD5), STORES,
     PARAMS(BYTES_PARAM("down", MATRIXORBITAL_KEYS, MATRIXORBITAL_KEYS, "a code for each press"),
            BYTES_PARAM("up", MATRIXORBITAL_KEYS, MATRIXORBITAL_KEYS, "a code for each release")),
     "store the byte that each key sends"},

    {"read_version", GENUINE(CODE_READ_VERSION), NATIVE_REPEATABLE, NULL, "the firmware's version"},
    {"read_module_type", GENUINE(CODE_READ_MODULE_TYPE), NATIVE_REPEATABLE, NULL,
     "the maker's number for the model"},
    {"read_customer_data", GENUINE(CODE_READ_CUSTOMER_DATA), NATIVE_REPEATABLE, NULL,
     "the user's 16 bytes, or an old module's serial number"},
    {"write_customer_data", GENUINE(CODE_WRITE_CUSTOMER_DATA), STORES,
     PARAMS(BYTES_PARAM("data", MATRIXORBITAL_CUSTOMER_DATA, MATRIXORBITAL_CUSTOMER_DATA,
                        "16 bytes, in hex")),
     "store the user's 16 bytes"},
    {"remember", GENUINE(CODE_REMEMBER), STORES, PARAMS(BOOLEAN_PARAM("on", "true or false")),
     "store the settings of the native commands that follow"},
    {"set_data_lock", GENUINE(CODE_SET_DATA_LOCK), 0, PARAMS(LEVEL), "lock against changes"},
    {"save_data_lock", GENUINE(CODE_SAVE_DATA_LOCK), STORES, PARAMS(LEVEL),
     "set and store the lock"},
    {"flow_control_on", GENUINE(0x3A), 0,
     PARAMS(INTEGER_PARAM("full", 0, 80, "free bytes"),
            INTEGER_PARAM("empty", 0, 80, "used bytes")),
     "report a buffer that is nearly full or empty"},
    {"flow_control_off", GENUINE(0x3B), 0, NULL, "stop reporting on the buffer"},
    {"set_i2c_address", GENUINE(CODE_SET_I2C_ADDRESS), STORES,
     PARAMS(INTEGER_PARAM("address", 0, 254, "the even one, for writing")),
     "store the I2C address"},
    {"set_baud", CODE_SET_BAUD, STORES | NATIVE_RESETS,
     PARAMS(CHOICE_PARAM("baud", bauds, "the rate"),
            OPTIONAL_CHOICE("codes", CHOICES("new", "old"), NULL, "which the manual gives")),
     "store the baud rate; the config must follow"},

    {"set_color", ON(TRAIT_ADAFRUIT, CODE_SET_COLOR), SETS | STORES,
     PARAMS(INTEGER_PARAM("red", 0, 255, "its share"), INTEGER_PARAM("green", 0, 255, "its share"),
            INTEGER_PARAM("blue", 0, 255, "its share")),
     "store the backlight's colour"},
    {"set_size", ON(TRAIT_ADAFRUIT, 0xD1), STORES | NATIVE_RESETS,
     PARAMS(INTEGER_PARAM("columns", 8, 20, "of the LCD"),
            INTEGER_PARAM("rows", 1, 4, "of the LCD")),
     "store the LCD's size"},
    {0},
};
