// The board: plays the interface through flush.c, the Verilated core and the panel, and reports what that came to.
// Usage: play CLOCK_MHZ WORST.ppm
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <fstream>

#include "Vedls.h"
#include "Vedls___024root.h"
#include "panel.h"
#include "viewer.h"

namespace {

constexpr double SPI_MHZ = 32, REFRESH_HZ = 30;
// The interface draws into a buffer of a tenth of the screen, as small devices do.
constexpr int BUFFER_PIXELS = WIDTH * HEIGHT / 10;
constexpr double UNSEEN_DB = 100;

Vedls core;
Ui ui;
Panel panel;
Viewer viewer;

uint64_t clocks, clock_hz, clocks_a_pixel, link_free, bytes;
// The pixels inside the core, as they were sent.
std::deque<uint16_t> underway;
bool is_all_invalid;

// What the viewer has seen. A look is taken each millisecond.
struct {
    double light = 0, last_light = 1, largest_step = 1, psnr = UNSEEN_DB;
    double worst = UNSEEN_DB, worst_at = 0, worst_at_rest = UNSEEN_DB;
    const char *worst_in = "";
    std::string worst_picture;
    uint64_t looks = 0, next = 0, bytes_then = 0;
} seen;

double seconds() { return double(clocks) / double(clock_hz); }

void look() {
    const double light = core.backlight / 65535.0;
    if (bytes != seen.bytes_then || light != seen.last_light)
        seen.psnr = viewer.psnr(light);
    if (seen.psnr < seen.worst) {
        seen.worst = seen.psnr, seen.worst_at = seconds(), seen.worst_in = ui.doing();
        seen.worst_picture = viewer.picture(light);
    }
    if (!core.redraw && underway.empty())
        seen.worst_at_rest = std::min(seen.worst_at_rest, seen.psnr);
    seen.largest_step = std::max({seen.largest_step, light / seen.last_light, seen.last_light / light});
    seen.light += light, seen.last_light = light, seen.bytes_then = bytes;
    seen.looks++, seen.next += clock_hz / 1000;
}

// The stream has {R, B, G}, and the panel wants {R, G, B}.
uint16_t to_stream(uint16_t rgb) { return uint16_t((rgb & 0xf800) | (rgb & 0x1f) << 6 | (rgb >> 5 & 0x3f)); }
uint16_t from_stream(uint16_t rbg) { return uint16_t((rbg & 0xf800) | (rbg & 0x3f) << 5 | (rbg >> 6 & 0x1f)); }

// One clock. Returns whether the core was ready for a beat on it.
bool tick() {
    const bool was_ready = core.s_axis_video_tready;
    core.m_axis_video_tready = clocks >= link_free;
    if (core.m_axis_video_tvalid && core.m_axis_video_tready && !core.rst) {
        const uint16_t pixel = from_stream(core.m_axis_video_tdata);
        panel.data(uint8_t(pixel >> 8));
        const int at = panel.data(uint8_t(pixel));
        viewer.write(at, underway.front(), panel.memory.at(at));
        underway.pop_front();
        link_free = clocks + clocks_a_pixel, bytes += 2;
    }
    core.clk = 0;
    core.eval();
    core.clk = 1;
    core.eval();
    if (++clocks >= seen.next && !core.rst)
        look();
    return was_ready;
}

void drain() {
    while (!underway.empty() || clocks < link_free)
        tick();
}

// Once its last frame is decided, an idle core does nothing but count toward its next 60th of a second.
void idle_until(double time) {
    constexpr uint64_t DECIDING = 4096, MARGIN = 16;
    static const bool skips = !std::getenv("EVERY_CLOCK");
    auto &left = core.rootp->edls__DOT__u_core__DOT__u_ticker__DOT__left;
    const uint64_t end = uint64_t(std::ceil(time * double(clock_hz)));
    while (clocks < end) {
        if (skips && underway.empty() && clocks > link_free + DECIDING && left + MARGIN < clock_hz / 60) {
            const uint64_t skipped = std::min({uint64_t(left), end - clocks - 1, seen.next - clocks - 1});
            left -= skipped, clocks += skipped;
        }
        tick();
    }
}

// Sends a rectangle in strips that fit the buffer, and returns its bytes. A `dry` run only counts them.
uint64_t send(const area &box, bool dry) {
    constexpr int COMMAND_BYTES = 11;
    const int width = box.x2 - box.x1 + 1, lines = BUFFER_PIXELS / width;
    uint64_t count = 0;
    for (int top = box.y1; top <= box.y2; top += lines) {
        const area strip = {box.x1, top, box.x2, std::min(top + lines - 1, box.y2)};
        std::vector<uint16_t> buffer;
        for (int y = strip.y1; y <= strip.y2; y++)
            buffer.insert(buffer.end(), ui.line(y) + box.x1, ui.line(y) + box.x1 + width);
        count += COMMAND_BYTES + 2 * buffer.size();
        if (!dry)
            flush(&strip, buffer.data());
    }
    return count;
}

} // namespace

void lcd_command(uint8_t command, const uint8_t *data, size_t count) {
    drain();
    panel.command(command);
    std::for_each(data, data + count, [](uint8_t byte) { panel.data(byte); });
    bytes += 1 + count, link_free = clocks + (2 + count) / 2 * clocks_a_pixel;
}

void lcd_pixels(const uint16_t *pixels, int width, int height, bool starts_frame) {
    for (int at = 0; at < width * height; at++) {
        underway.push_back(pixels[at]);
        core.s_axis_video_tdata = to_stream(pixels[at]), core.s_axis_video_tvalid = 1;
        core.s_axis_video_tuser = starts_frame && at == 0, core.s_axis_video_tlast = at % width == width - 1;
        while (!tick()) {
        }
    }
    core.s_axis_video_tvalid = 0;
}

bool core_wants_redraw() {
    drain();
    return core.redraw;
}

void ui_invalidate_all() { is_all_invalid = true; }

int main(int count, char **arguments) {
    const double mhz = count == 3 ? std::atof(arguments[1]) : 0;
    if (mhz < SPI_MHZ / 16) {
        std::fprintf(stderr, "usage: play CLOCK_MHZ WORST.ppm; a clock under 2 MHz cannot fill the link\n");
        return 2;
    }
    clock_hz = uint64_t(mhz * 1e6), clocks_a_pixel = uint64_t(std::ceil(16 * mhz / SPI_MHZ));
    core.rst = 1;
    tick();
    core.rst = 0;

    uint64_t own_bytes = 0, redraws = 0;
    while (seconds() < Ui::SECONDS) {
        const double start = seconds();
        is_all_invalid = false;
        before_refresh();
        uint64_t own = 0;
        for (const area &box : ui.update(start))
            own += send(box, is_all_invalid);
        redraws += is_all_invalid && send(WHOLE, false) > own;
        own_bytes += own;
        idle_until(start + 1 / REFRESH_HZ);
    }
    drain();
    if (!std::equal(viewer.meant.begin(), viewer.meant.end(), ui.line(0))) {
        std::fprintf(stderr, "the panel was not sent the interface's last picture\n");
        return 1;
    }

    const double extra = double(bytes - own_bytes);
    std::printf("Light saved       %.1f%%\n", 100 * (1 - seen.light / double(seen.looks)));
    std::printf("Interface sent    %.0f bytes\n", double(own_bytes));
    std::printf("Redraws added     %.1f%%: %.0f bytes, in %.0f redraws\n", 100 * extra / double(own_bytes), extra, double(redraws));
    std::printf("Worst moment      %.1f dB, at %.2f s, with %s\n", seen.worst, seen.worst_at, seen.worst_in);
    std::printf("Worst at rest     %.1f dB, while redraw was low\n", seen.worst_at_rest);
    std::printf("Largest step      %.2f times the light\n", seen.largest_step);
    std::ofstream file(arguments[2], std::ios::binary);
    if (!(file << seen.worst_picture << std::flush)) {
        std::fprintf(stderr, "cannot write %s\n", arguments[2]);
        return 1;
    }
    std::printf("Wrote %s: that moment as it was meant, and as it was seen\n", arguments[2]);
}
