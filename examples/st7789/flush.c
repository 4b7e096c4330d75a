#include "flush.h"

enum { CASET = 0x2a, RASET = 0x2b, RAMWR = 0x2c };

static struct area last;

static void set_range(uint8_t command, int first, int end) {
    const uint8_t data[] = {(uint8_t)(first >> 8), (uint8_t)first, (uint8_t)(end >> 8), (uint8_t)end};
    lcd_command(command, data, sizeof data);
}

void before_refresh(void) {
    last.x1 = -1;
    if (core_wants_redraw())
        ui_invalidate_all();
}

void flush(const struct area *area, const uint16_t *pixels) {
    /* The strips of one rectangle are one frame. That is how the core knows a whole picture. */
    bool continues = area->x1 == last.x1 && area->x2 == last.x2 && area->y1 == last.y2 + 1;
    last = *area;
    set_range(CASET, area->x1, area->x2);
    set_range(RASET, area->y1, area->y2);
    lcd_command(RAMWR, NULL, 0);
    lcd_pixels(pixels, area->x2 - area->x1 + 1, area->y2 - area->y1 + 1, !continues);
}
