// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// iCEBreaker: 640x480 on the 12-bit DVI Pmod.
module top (
    input  wire         clk_12mhz,
    input  wire         button_n,  // Low while pressed.
    output wire         dvi_clk,
    output wire         dvi_de,
    output wire         dvi_hsync,
    output wire         dvi_vsync,
    output wire [3:0]   dvi_r,
    output wire [3:0]   dvi_g,
    output wire [3:0]   dvi_b,
    output wire         pwm,
    output wire         led_n
);

    wire         clk, locked, rst;
    wire [7:0]   r, g, b;

    // 12 MHz * 67 / 32 = 25.125 MHz.
    SB_PLL40_PAD #(.FEEDBACK_PATH("SIMPLE"), .DIVR(4'd0), .DIVF(7'd66), .DIVQ(3'd5), .FILTER_RANGE(3'd1)) u_pll (
        .PACKAGEPIN(clk_12mhz), .PLLOUTGLOBAL(clk), .LOCK(locked), .RESETB(1'b1), .BYPASS(1'b0)
    );

    demo_reset u_reset (.clk(clk), .locked(locked), .rst(rst));

    demo u_demo (
        .clk(clk), .rst(rst), .button(!button_n),
        .de(dvi_de), .hsync(dvi_hsync), .vsync(dvi_vsync), .r(r), .g(g), .b(b), .pwm(pwm)
    );

    // A DDR output inverts the clock, so that it rises in the middle of a pixel.
    SB_IO #(.PIN_TYPE(6'b010000)) u_clock_pad (.PACKAGE_PIN(dvi_clk), .OUTPUT_CLK(clk), .D_OUT_0(1'b0), .D_OUT_1(1'b1));

    assign {dvi_r, dvi_g, dvi_b} = {r[7:4], g[7:4], b[7:4]};
    assign led_n = !pwm;

endmodule

`resetall
