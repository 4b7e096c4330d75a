// Compares what the panel shows under its backlight with what an undimmed panel would show at the same moment.
#pragma once

#include <string>

#include "ui.h"

class Viewer {
  public:
    // The pixels that the interface has sent so far.
    std::vector<uint16_t> meant = std::vector<uint16_t>(WIDTH * HEIGHT);

    Viewer() {
        for (auto &channel : pairs)
            channel[0][0] = WIDTH * HEIGHT;
    }

    // A pixel that was sent as `sent` has reached the panel as `kept`.
    void write(int at, uint16_t sent, uint16_t kept) {
        for (int channel = 0; channel < 3; channel++) {
            pairs[channel][code(meant[at], channel)][code(held[at], channel)]--;
            pairs[channel][code(sent, channel)][code(kept, channel)]++;
        }
        meant[at] = sent, held[at] = kept;
    }

    // In dB, over all channels. `light` runs from 0 to 1.
    double psnr(double light) const {
        const double scale = dimming(light);
        double error = 0;
        for (int channel = 0; channel < 3; channel++)
            for (int sent = 0; sent <= TOP[channel]; sent++)
                for (int kept = 0; kept <= TOP[channel]; kept++) {
                    const double off = (kept * scale - sent) / TOP[channel];
                    error += pairs[channel][sent][kept] * off * off;
                }
        return -10 * std::log10(std::max(error / (3 * WIDTH * HEIGHT), 1e-10));
    }

    // A picture in PPM format: what was meant on the left, and what is seen on the right.
    std::string picture(double light) const {
        std::string bytes = "P6\n" + std::to_string(2 * WIDTH) + " " + std::to_string(HEIGHT) + "\n255\n";
        const double scale = dimming(light);
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < 2 * WIDTH; x++)
                for (int channel = 0; channel < 3; channel++) {
                    const int at = y * WIDTH + x % WIDTH;
                    const double seen = x < WIDTH ? code(meant[at], channel) : code(held[at], channel) * scale;
                    bytes += char(std::lround(255 * seen / TOP[channel]));
                }
        return bytes;
    }

  private:
    static constexpr int TOP[3] = {31, 63, 31}, SHIFT[3] = {11, 5, 0};
    std::vector<uint16_t> held = std::vector<uint16_t>(WIDTH * HEIGHT);
    // For each channel, the pixels that have each pair of a code that was sent and a code that is kept.
    int pairs[3][64][64] = {};

    static int code(uint16_t pixel, int channel) { return pixel >> SHIFT[channel] & TOP[channel]; }
    // What a light does to a code, on a panel with a gamma of 2.2.
    static double dimming(double light) { return std::pow(light, 1 / 2.2); }
};
