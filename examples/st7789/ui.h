// A minute in the life of a small music player: five screens, a spinner, a toast, and a dim clock while it is idle.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "flush.h"

constexpr int WIDTH = 240, HEIGHT = 320;
constexpr area WHOLE = {0, 0, WIDTH - 1, HEIGHT - 1};

class Ui {
  public:
    static constexpr double SECONDS = 60;

    // What is on the screen.
    const char *doing() const { return toast ? "the toast" : SCRIPT[screen].name; }
    const uint16_t *line(int y) const { return &pixels[y * WIDTH]; }

    // Draws the screen as it is at `now`, and returns the rectangles that have changed.
    std::vector<area> update(double now) {
        int next = 0;
        while (next + 1 < SCREENS && SCRIPT[next + 1].start <= now)
            next++;
        const double slid = next == 0 ? 1 : std::min(1.0, (now - SCRIPT[next].start) / SLIDE_SECONDS);
        const bool has_toast = now >= TOAST_FROM && now < TOAST_UNTIL, is_new = next != screen || is_sliding || second < 0;
        std::vector<area> changed;
        if (is_new)
            changed.push_back(WHOLE);
        if (!is_new && int(now) != second)
            changed.push_back(SCRIPT[next].draw == &Ui::idle ? FACE : CLOCK);
        if (!is_new && int(now) != second && SCRIPT[next].draw == &Ui::player)
            changed.push_back(PROGRESS);
        if (!is_new && SCRIPT[next].draw == &Ui::loading)
            changed.push_back(SPINNER);
        if (!is_new && has_toast != toast)
            changed.push_back(TOAST);
        screen = next, second = int(now), toast = has_toast, is_sliding = slid < 1, time = now;
        if (changed.empty())
            return changed;
        // A new screen pushes the old one out to the left.
        shift = -int(slid * WIDTH);
        if (is_sliding)
            (this->*SCRIPT[screen - 1].draw)();
        shift += WIDTH;
        (this->*SCRIPT[screen].draw)();
        if (toast) {
            fill(TOAST, 0xf0ecf4);
            words(TOAST.x1 + 14, TOAST.y1 + 13, 20, 0x303034, 9);
        }
        return changed;
    }

  private:
    struct Screen {
        double start;
        const char *name;
        void (Ui::*draw)();
    };
    static constexpr area CLOCK = {168, 6, 231, 15}, FACE = {24, 140, 215, 169}, PROGRESS = {20, 244, 219, 265};
    static constexpr area SPINNER = {96, 128, 143, 175}, TOAST = {20, 274, 219, 309};
    static constexpr double SLIDE_SECONDS = 0.3, TOAST_FROM = 24, TOAST_UNTIL = 27;
    static constexpr uint32_t BACK = 0x14161c, CARD = 0x282c38, TEXT = 0xf4f4f4, MUTED = 0x9098a4, ACCENT = 0x3c8ce0;
    static constexpr int SCREENS = 5;
    static const Screen SCRIPT[SCREENS];

    std::vector<uint16_t> pixels = std::vector<uint16_t>(WIDTH * HEIGHT);
    int screen = 0, second = -1, shift = 0;
    bool toast = false, is_sliding = false;
    double time = 0;

    void dot(int x, int y, uint32_t rgb) {
        if (x + shift >= 0 && x + shift < WIDTH)
            pixels[y * WIDTH + x + shift] = uint16_t((rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x1f));
    }

    void fill(const area &box, uint32_t rgb) {
        for (int y = box.y1; y <= box.y2; y++)
            for (int x = box.x1; x <= box.x2; x++)
                dot(x, y, rgb);
    }

    // A glyph of 3x5 dots. Each octal digit of `shape` is a row.
    void glyph(int x, int y, int size, uint32_t rgb, uint32_t shape) {
        for (int at = 0; at < 15; at++) {
            const int left = x + at % 3 * size, top = y + at / 3 * size;
            if (shape >> (14 - at) & 1)
                fill({left, top, left + size - 1, top + size - 1}, rgb);
        }
    }

    // Something that has the ink of text.
    void words(int x, int y, int letters, uint32_t rgb, uint32_t seed) {
        for (int at = 0; at < letters; at++) {
            seed = seed * 1664525 + 1013904223;
            if (at % 6 != 5)
                glyph(x + 8 * at, y, 2, rgb, seed >> 17);
        }
    }

    void digits(const area &box, int size, uint32_t rgb) {
        constexpr uint32_t SHAPES[] = {075557, 026227, 071747, 071317, 055711, 074717, 074757, 071111, 075757, 075717};
        constexpr uint32_t COLON = 002020;
        const uint32_t shown[] = {SHAPES[0], SHAPES[9], COLON, SHAPES[4], SHAPES[1], COLON, SHAPES[second / 10 % 6], SHAPES[second % 10]};
        for (int at = 0; at < 8; at++)
            glyph(box.x1 + 4 * size * at, box.y1, size, rgb, shown[at]);
    }

    // A picture of hills at dusk.
    void picture(const area &box) {
        for (int y = box.y1; y <= box.y2; y++)
            for (int x = box.x1; x <= box.x2; x++) {
                const double down = double(y - box.y1) / (box.y2 - box.y1), hill = 0.68 + 0.08 * std::sin(x / 23.0);
                const double light = down < hill ? 1 : 0.25;
                const auto code = [&](double top, double bottom) { return uint32_t(light * (top + (bottom - top) * down)); };
                dot(x, y, code(30, 250) << 16 | code(40, 130) << 8 | code(110, 80));
            }
    }

    void frame() {
        fill(WHOLE, BACK);
        words(8, 6, 8, TEXT, 1);
        digits(CLOCK, 2, TEXT);
    }

    void home() {
        frame();
        picture({0, 22, WIDTH - 1, 229});
        for (int at = 0; at < 3; at++) {
            fill({12 + 76 * at, 244, 75 + 76 * at, 307}, CARD);
            fill({32 + 76 * at, 254, 55 + 76 * at, 277}, ACCENT);
            words(24 + 76 * at, 288, 5, TEXT, 2 + at);
        }
    }

    void list() {
        frame();
        for (int at = 0; at < 6; at++) {
            fill({8, 26 + 48 * at, 231, 69 + 48 * at}, CARD);
            words(18, 34 + 48 * at, 11 + at % 3 * 3, TEXT, 10 + at);
            words(18, 52 + 48 * at, 20, MUTED, 20 + at);
        }
    }

    void loading() {
        frame();
        for (int y = SPINNER.y1; y <= SPINNER.y2; y++)
            for (int x = SPINNER.x1; x <= SPINNER.x2; x++) {
                const double dx = x - 119.5, dy = y - 151.5;
                if (std::abs(std::hypot(dx, dy) - 20) < 3)
                    dot(x, y, std::cos(std::atan2(dy, dx) - 6 * time) > 0.5 ? TEXT : CARD);
            }
        words(76, 196, 11, MUTED, 30);
    }

    void player() {
        frame();
        picture({40, 32, 199, 191});
        words(40, 204, 15, TEXT, 31);
        words(40, 222, 20, MUTED, 32);
        fill({PROGRESS.x1, 244, PROGRESS.x2, 249}, CARD);
        fill({PROGRESS.x1, 244, PROGRESS.x1 + 2 * second, 249}, ACCENT);
        digits({PROGRESS.x1, 256, 0, 0}, 2, MUTED);
    }

    void idle() {
        fill(WHOLE, 0);
        digits(FACE, 6, 0x707880);
    }
};

inline const Ui::Screen Ui::SCRIPT[SCREENS] = {
    {0, "the home screen", &Ui::home},
    {8, "the list", &Ui::list},
    {14, "the spinner", &Ui::loading},
    {19, "the player", &Ui::player},
    {42, "the idle clock", &Ui::idle},
};
