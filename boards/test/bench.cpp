// SPDX-License-Identifier: MIT OR Apache-2.0
// Usage: bench PART. Resets that part of bench.v, then runs a clock for each 32-bit word on standard input:
// the button in bit 27, above `video`. It writes `pins` as such a word, or for TMDS five bytes of `lanes`.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "Vbench.h"

int main(int argc, char** argv) {
    if (argc != 2) return 2;
    Verilated::randReset(2);
    Verilated::randSeed(1);
    Vbench bench;
    const int part = bench.part = std::atoi(argv[1]);
    const bool tmds = part == 2;
    uint8_t lanes[5];
    const auto clock = [&](uint32_t input) {
        bench.button = input >> 27 & 1;
        bench.video = input & 0x7ffffff;
        for (int fifth = 0; fifth < (tmds ? 5 : 1); fifth++) {
            bench.clk = bench.fast_clk = 0;
            bench.eval();
            bench.clk = (fifth == 0) << part;
            bench.fast_clk = tmds;
            bench.eval();
            lanes[fifth] = bench.lanes;
        }
    };

    bench.locked = 0;
    for (int i = 0; i < 16; i++) clock(0);
    bench.locked = 1;
    for (uint32_t input; std::fread(&input, sizeof input, 1, stdin) == 1;) {
        clock(input);
        if (tmds) std::fwrite(lanes, sizeof lanes, 1, stdout);
        else std::fwrite(&bench.pins, sizeof bench.pins, 1, stdout);
    }
}
