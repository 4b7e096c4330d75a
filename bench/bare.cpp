// The yardstick of `edls simulate`: the default core in a plain Verilator loop, with no model and no check.
// The file named first has 1080p frames of RGB bytes. Define STREAM for `--video axis`.
#include <cstdio>
#include <vector>

#include "Vedls.h"

int main(int, char** arguments) {
    constexpr int width = 1920, height = 1080, blanking = 2000;
    VerilatedContext context;
    context.threads(1);
    Vedls core{&context};
    const auto tick = [&] {
        core.clk = 0, core.eval();
        core.clk = 1, core.eval();
    };
    core.mode = 1, core.saturation = 20, core.rst = 1;
    tick();
    core.rst = 0;

    std::vector<unsigned char> frame(3 * width * height);
    std::FILE* clip = std::fopen(arguments[1], "rb");
    while (clip && std::fread(frame.data(), frame.size(), 1, clip)) {
        const unsigned char* pixel = frame.data();
#ifdef STREAM
        core.s_axis_video_tvalid = core.m_axis_video_tready = 1;
        for (int y = 0; y < height; ++y) {
            for (int x = 0; x < width; ++x, pixel += 3) {
                core.s_axis_video_tdata = pixel[0] << 16 | pixel[2] << 8 | pixel[1];
                core.s_axis_video_tuser = x + y == 0, core.s_axis_video_tlast = x == width - 1;
                while (!core.s_axis_video_tready) tick();
                tick();
            }
        }
#else
        for (int clock = 0; clock < blanking; ++clock) core.in_vsync = clock == 4, tick();
        for (int y = 0; y < height; ++y) {
            core.in_de = 1;
            for (int x = 0; x < width; ++x, pixel += 3) {
                core.in_r = pixel[0], core.in_g = pixel[1], core.in_b = pixel[2];
                tick();
            }
            core.in_de = 0;
            for (int clock = 0; clock < 4; ++clock) tick();
        }
#endif
    }
    // The clip dims, so a loop that does not drive the core shows here.
    std::printf("%d\n", core.backlight);
}
