// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// Tang Nano 9K: a 4.3-inch 480x272 panel on the RGB connector.
module top (
    input  wire         clk_27mhz,
    input  wire         button_n,  // Low while pressed.
    output wire         lcd_clk,   // The other pins change as it rises.
    output wire         lcd_de,
    output wire         lcd_hsync,
    output wire         lcd_vsync,
    output wire [4:0]   lcd_r,
    output wire [5:0]   lcd_g,
    output wire [4:0]   lcd_b,
    output wire         pwm,
    output wire         led_n
);

    wire         clk, locked, rst;

    // 27 MHz / 3 = 9 MHz, with the VCO at 576 MHz.
    rPLL #(.DEVICE("GW1NR-9C"), .FCLKIN("27"), .IDIV_SEL(2), .FBDIV_SEL(0), .ODIV_SEL(64)) u_pll (
        .CLKIN(clk_27mhz), .CLKOUT(clk), .LOCK(locked), .RESET(1'b0), .RESET_P(1'b0), .CLKFB(1'b0),
        .FBDSEL(6'd0), .IDSEL(6'd0), .ODSEL(6'd0), .PSDA(4'd0), .DUTYDA(4'd0), .FDLY(4'd0)
    );

    demo_reset u_reset (.clk(clk), .locked(locked), .rst(rst));

    demo #(
        .WIDTH(480), .H_FRONT(8), .H_SYNC(4), .H_BACK(39),
        .HEIGHT(272), .V_FRONT(8), .V_SYNC(4), .V_BACK(8),
        .R(5), .G(6), .B(5), .DEBOUNCE(90000)
    ) u_demo (
        .clk(clk), .rst(rst), .button(!button_n),
        .de(lcd_de), .hsync(lcd_hsync), .vsync(lcd_vsync), .r(lcd_r), .g(lcd_g), .b(lcd_b), .pwm(pwm)
    );

    assign lcd_clk = clk;
    assign led_n = !pwm;

endmodule

`resetall
