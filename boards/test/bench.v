// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// The three parts that tests/boards.rs runs, in one build. Only `part` gets a clock.
module bench (
    input  wire [1:0]   part,      // 0: the demo at 640x480. 1: the demo at 64x48. 2: TMDS.
    input  wire [2:0]   clk,       // One for each part.
    input  wire         fast_clk,
    input  wire         locked,
    input  wire         button,
    input  wire [26:0]  video,     // For TMDS: de, hsync, vsync, red, green, blue.
    output wire [27:0]  pins,      // PWM, then the part's video.
    output wire [7:0]   lanes      // The later bits, then the earlier ones.
);

    wire [2:0]   rst;
    wire [27:0]  full, tiny;

    demo_reset u_reset [2:0] (.clk(clk), .locked(locked), .rst(rst));

    demo u_full (
        .clk(clk[0]), .rst(rst[0]), .button(button), .pwm(full[27]),
        .de(full[26]), .hsync(full[25]), .vsync(full[24]), .r(full[23:16]), .g(full[15:8]), .b(full[7:0])
    );

    demo #(
        .WIDTH(64), .H_FRONT(2), .H_SYNC(4), .H_BACK(10),
        .HEIGHT(48), .V_FRONT(1), .V_SYNC(2), .V_BACK(29),
        .DEBOUNCE(500)
    ) u_tiny (
        .clk(clk[1]), .rst(rst[1]), .button(button), .pwm(tiny[27]),
        .de(tiny[26]), .hsync(tiny[25]), .vsync(tiny[24]), .r(tiny[23:16]), .g(tiny[15:8]), .b(tiny[7:0])
    );

    tmds u_tmds (
        .clk(clk[2]), .fast_clk(fast_clk), .rst(rst[2]),
        .de(video[26]), .hsync(video[25]), .vsync(video[24]), .r(video[23:16]), .g(video[15:8]), .b(video[7:0]),
        .first(lanes[3:0]), .second(lanes[7:4])
    );

    assign pins = part == 2'd0 ? full : part == 2'd1 ? tiny : {1'b0, video};

endmodule

`resetall
