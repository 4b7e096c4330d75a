// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// Video timing. A line and a frame both run: active, front porch, sync, back porch.
module demo_timing #(
    parameter [10:0] WIDTH = 640, H_FRONT = 16, H_SYNC = 96, H_BACK = 48,
    parameter [10:0] HEIGHT = 480, V_FRONT = 10, V_SYNC = 2, V_BACK = 33
) (
    input  wire  clk,    // Pixel clock, rising edge.
    input  wire  rst,    // Synchronous reset, active high.
    output reg   de,     // High for an active pixel.
    output reg   hsync,  // Active low.
    output reg   vsync   // Active low. It changes as `hsync` falls.
);

    localparam [10:0] H_START = WIDTH + H_FRONT, H_STOP = H_START + H_SYNC, H_LAST = H_STOP + H_BACK - 11'd1;
    localparam [10:0] V_START = HEIGHT + V_FRONT, V_STOP = V_START + V_SYNC, V_LAST = V_STOP + V_BACK - 11'd1;

    reg  [10:0]  x;
    reg  [10:0]  y;  // Steps as `hsync` falls, so a line's sync comes before its pixels.

    always @(posedge clk) begin
        if (rst) begin
            x <= WIDTH;
            y <= HEIGHT;
        end else begin
            x <= x == H_LAST ? 11'd0 : x + 11'd1;
            if (x == H_START - 11'd1) y <= y == V_LAST ? 11'd0 : y + 11'd1;
        end
        de <= x < WIDTH && y < HEIGHT;
        hsync <= !(x >= H_START && x < H_STOP);
        vsync <= !(y >= V_START && y < V_STOP);
    end

endmodule

`resetall
