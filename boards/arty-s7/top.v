// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// Arty S7: 640x480 on the 12-bit DVI Pmod.
module top (
    input  wire         clk_12mhz,
    input  wire         button,  // High while pressed.
    output wire         dvi_clk,
    output wire         dvi_de,
    output wire         dvi_hsync,
    output wire         dvi_vsync,
    output wire [3:0]   dvi_r,
    output wire [3:0]   dvi_g,
    output wire [3:0]   dvi_b,
    output wire         pwm,
    output wire         led
);

    wire         feedback, unbuffered, clk, locked, rst;
    wire [7:0]   r, g, b;

    // 12 MHz * 63 / 30 = 25.2 MHz.
    MMCME2_ADV #(.CLKIN1_PERIOD(83.333), .DIVCLK_DIVIDE(1), .CLKFBOUT_MULT_F(63.0), .CLKOUT1_DIVIDE(30)) u_pll (
        .CLKIN1(clk_12mhz), .CLKFBOUT(feedback), .CLKFBIN(feedback), .CLKOUT1(unbuffered), .LOCKED(locked),
        .CLKIN2(1'b0), .CLKINSEL(1'b1), .RST(1'b0), .PWRDWN(1'b0), .PSCLK(1'b0), .PSEN(1'b0), .PSINCDEC(1'b0),
        .DCLK(1'b0), .DEN(1'b0), .DWE(1'b0), .DADDR(7'd0), .DI(16'd0)
    );
    BUFG u_clock (.I(unbuffered), .O(clk));

    demo_reset u_reset (.clk(clk), .locked(locked), .rst(rst));

    demo u_demo (
        .clk(clk), .rst(rst), .button(button),
        .de(dvi_de), .hsync(dvi_hsync), .vsync(dvi_vsync), .r(r), .g(g), .b(b), .pwm(pwm)
    );

    // A DDR output inverts the clock, so that it rises in the middle of a pixel.
    ODDR u_clock_pad (.C(clk), .CE(1'b1), .R(1'b0), .S(1'b0), .D1(1'b0), .D2(1'b1), .Q(dvi_clk));

    assign {dvi_r, dvi_g, dvi_b} = {r[7:4], g[7:4], b[7:4]};
    assign led = pwm;

endmodule

`resetall
