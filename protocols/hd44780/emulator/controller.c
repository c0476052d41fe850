#include "protocols/hd44780/emulator/controller.h"

#include <string.h>

void hd44780_controller_advance(struct controller *lcd, bool back) {
    uint8_t next = lcd->address + (back ? -1 : 1);
    if (lcd->in_cgram)
        lcd->address = next & 0x3F;
    else if (lcd->two_lines && !back && (lcd->address & 0x3F) == LINE - 1)
        lcd->address = (lcd->address ^ 0x40) & 0x40;
    else if (lcd->two_lines && back && (lcd->address & 0x3F) == 0)
        lcd->address = (lcd->address ^ 0x40) + LINE - 1;
    else
        lcd->address = next & 0x7F;
}

uint8_t *hd44780_controller_addressed(struct controller *lcd) {
    return lcd->in_cgram ? &lcd->cgram[lcd->address] : &lcd->ddram[lcd->address];
}

static void display_shift(struct controller *lcd, bool right) {
    lcd->shift = (lcd->shift + (right ? LINE - 1 : 1)) % LINE;
}

void hd44780_controller_write(struct controller *lcd, uint8_t byte) {
    *hd44780_controller_addressed(lcd) = byte;
    hd44780_controller_advance(lcd, lcd->decrements);
    if (lcd->shifts && !lcd->in_cgram)
        display_shift(lcd, lcd->decrements);
}

static void cursor_home(struct controller *lcd, bool clearing) {
    lcd->address = lcd->shift = 0;
    lcd->in_cgram = false;
    if (clearing) {
        memset(lcd->ddram, ' ', sizeof lcd->ddram);
        lcd->decrements = false;
    }
}

void hd44780_controller_run(struct controller *lcd, uint8_t byte) {
    if (byte >= 0x40) {
        lcd->in_cgram = byte < 0x80;
        lcd->address = byte & (lcd->in_cgram ? 0x3F : 0x7F);
    } else if (byte >= 0x20) {
        lcd->four_bits = !(byte & 0x10);
        lcd->two_lines = byte & 0x08;
    } else if (byte >= 0x18) {
        display_shift(lcd, byte & 0x04);
    } else if (byte >= 0x10) {
        hd44780_controller_advance(lcd, !(byte & 0x04));
    } else if (byte >= 0x08) {
        lcd->showing = byte & 0x04;
        lcd->cursor = byte & 0x02;
        lcd->blinking = byte & 0x01;
    } else if (byte >= 0x04) {
        lcd->decrements = !(byte & 0x02);
        lcd->shifts = byte & 0x01;
    } else if (byte) {
        cursor_home(lcd, byte == 0x01);
    }
}
