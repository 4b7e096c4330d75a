// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// What every board runs: timing, scene, button and the generated core. The defaults are 640x480 at 60 Hz.
module demo #(
    parameter [10:0] WIDTH = 640, H_FRONT = 16, H_SYNC = 96, H_BACK = 48,
    parameter [10:0] HEIGHT = 480, V_FRONT = 10, V_SYNC = 2, V_BACK = 33,
    parameter R = 8, G = 8, B = 8,      // Each channel's bits: the core's `color`.
    parameter [19:0] DEBOUNCE = 250000  // In clocks.
) (
    input  wire         clk,     // Pixel clock, rising edge.
    input  wire         rst,     // Synchronous reset, active high.
    input  wire         button,  // High while pressed, asynchronous.
    output reg          de,      // High for an active pixel.
    output reg          hsync,   // Active low.
    output reg          vsync,   // Active low.
    output reg  [R-1:0] r,
    output reg  [G-1:0] g,
    output reg  [B-1:0] b,
    output wire         pwm      // High lights the backlight.
);

    wire         timing_de, timing_hsync, timing_vsync;
    wire         in_de, in_hsync, in_vsync, out_de, out_hsync, out_vsync;
    wire [7:0]   in_r, in_g, in_b;
    wire [R-1:0] out_r;
    wire [G-1:0] out_g;
    wire [B-1:0] out_b;
    wire [7:0]   slider;

    demo_timing #(
        .WIDTH(WIDTH), .H_FRONT(H_FRONT), .H_SYNC(H_SYNC), .H_BACK(H_BACK),
        .HEIGHT(HEIGHT), .V_FRONT(V_FRONT), .V_SYNC(V_SYNC), .V_BACK(V_BACK)
    ) u_timing (.clk(clk), .rst(rst), .de(timing_de), .hsync(timing_hsync), .vsync(timing_vsync));

    demo_scene #(.HEIGHT(HEIGHT)) u_scene (
        .clk(clk), .rst(rst),
        .in_de(timing_de), .in_hsync(timing_hsync), .in_vsync(timing_vsync),
        .out_de(in_de), .out_hsync(in_hsync), .out_vsync(in_vsync), .r(in_r), .g(in_g), .b(in_b)
    );

    demo_button #(.DEBOUNCE(DEBOUNCE)) u_button (.clk(clk), .rst(rst), .button(button), .slider(slider));

    /* verilator lint_off PINCONNECTEMPTY */
    edls u_core (
        .clk(clk), .rst(rst),
        .in_de(in_de), .in_hsync(in_hsync), .in_vsync(in_vsync),
        .in_r(in_r[7 -: R]), .in_g(in_g[7 -: G]), .in_b(in_b[7 -: B]),
        .mode(3'd0), .saturation(10'd0), .slider_enable(1'b1), .slider(slider),
        .out_de(out_de), .out_hsync(out_hsync), .out_vsync(out_vsync), .out_r(out_r), .out_g(out_g), .out_b(out_b),
        .pwm(pwm),
        .backlight(), .light(), .threshold_low(), .threshold_high(), .busy(), .late(), .oversize(),
        .stopped(), .stalled(), .no_sync()
    );
    /* verilator lint_on PINCONNECTEMPTY */

    always @(posedge clk) {de, hsync, vsync, r, g, b} <= {out_de, out_hsync, out_vsync, out_r, out_g, out_b};

endmodule

`resetall
