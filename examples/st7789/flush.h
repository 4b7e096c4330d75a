/* What stands between a user interface and the panel. */
#ifndef FLUSH_H
#define FLUSH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A rectangle, with both of its corners inside it. */
struct area {
    int x1, y1, x2, y2;
};

/* Call this before each refresh, and at least 30 times a second while nothing changes. */
void before_refresh(void);
/* Call this for each strip of pixels that the interface has drawn. */
void flush(const struct area *area, const uint16_t *pixels);

/* The board gives these three. */

/* Sends a command to the panel, around the core, after all pixels that were sent before it. */
void lcd_command(uint8_t command, const uint8_t *data, size_t count);
/* Sends pixels through the core, with tlast on each line's last. The first has tuser if it starts a frame. */
void lcd_pixels(const uint16_t *pixels, int width, int height, bool starts_frame);
/* Reads the core's pin redraw. */
bool core_wants_redraw(void);

/* The interface gives this one. It makes the next refresh draw the whole screen. */
void ui_invalidate_all(void);

#ifdef __cplusplus
}
#endif

#endif
