// A panel of the ST7789's class: it takes commands and pixels as bytes, and keeps them.
#pragma once

#include <stdexcept>

#include "ui.h"

class Panel {
  public:
    std::vector<uint16_t> memory = std::vector<uint16_t>(WIDTH * HEIGHT);

    void command(uint8_t byte) {
        if (byte != CASET && byte != RASET && byte != RAMWR)
            throw std::runtime_error("the panel got a command that it does not know");
        running = byte, bytes = 0, x = window.x1, y = window.y1;
    }

    // Takes a byte of data. Returns the index of the pixel that it completes, or -1.
    int data(uint8_t byte) {
        word = word << 8 | byte, bytes++;
        const int first = int(word >> 16), last = int(word & 0xffff);
        if (running == CASET && bytes == 4)
            window.x1 = first, window.x2 = last;
        if (running == RASET && bytes == 4)
            window.y1 = first, window.y2 = last;
        if (running != RAMWR || bytes % 2 == 1)
            return -1;
        if (x >= WIDTH || y >= HEIGHT || y > window.y2)
            throw std::runtime_error("the panel got a pixel outside its window");
        const int at = y * WIDTH + x;
        memory[at] = uint16_t(last);
        if (x++ == window.x2)
            x = window.x1, y++;
        return at;
    }

  private:
    static constexpr uint8_t CASET = 0x2a, RASET = 0x2b, RAMWR = 0x2c;
    area window = WHOLE;
    uint8_t running = 0;
    uint32_t word = 0;
    int bytes = 0, x = 0, y = 0;
};
