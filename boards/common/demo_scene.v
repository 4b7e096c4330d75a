// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// Hills and colour bars that scroll through a night and a day, 1024 frames in all. A small moon stays white,
// to show what clips. Coordinates are 256ths of the height, so every video mode shows the same picture.
module demo_scene #(
    parameter [10:0] HEIGHT = 480
) (
    input  wire         clk,        // Pixel clock, rising edge.
    input  wire         rst,        // Synchronous reset, active high.
    input  wire         in_de,      // High for an active pixel.
    input  wire         in_hsync,   // Active low.
    input  wire         in_vsync,   // Active low.
    output wire         out_de,     // The same three, four clocks later.
    output wire         out_hsync,
    output wire         out_vsync,
    output reg  [7:0]   r,
    output reg  [7:0]   g,
    output reg  [7:0]   b
);

    localparam [16:0] STEP = 17'd65536 / {6'd0, HEIGHT};
    localparam [7:0] NIGHT = 8'd112;
    // Two bits each of red, green and blue: none, a half, three quarters or all of the level.
    localparam [5:0] SKY = 6'b01_10_11, FAR_HILL = 6'b10_10_11, NEAR_HILL = 6'b01_11_01;

    reg  [3:0]   de, hsync, vsync;
    reg  [9:0]   frame;
    reg  [7:0]   daylight;
    reg  [16:0]  across;  // Eight fraction bits.
    reg  [15:0]  down;

    assign {out_de, out_hsync, out_vsync} = {de[3], hsync[3], vsync[3]};

    wire [8:0]   hour = frame[9] ? ~frame[8:0] : frame[8:0];
    wire [8:0]   u = across[16:8];
    wire [7:0]   v = down[15:8];

    always @(posedge clk) begin
        de <= {de[2:0], in_de};
        hsync <= {hsync[2:0], in_hsync};
        vsync <= {vsync[2:0], in_vsync};
        if (rst) frame <= 10'd0;
        else if (vsync[0] && !in_vsync) frame <= frame + 10'd1;
        daylight <= hour[8] ? 8'd255 : hour[7:0] < NIGHT ? NIGHT : hour[7:0];
        across <= in_de ? across + STEP : 17'd0;
        if (!in_vsync) down <= 16'd0;
        else if (de[0] && !in_de) down <= down + STEP[15:0];
    end

    // Clock 1: the layers scroll, each at its own speed.
    reg  [6:0]   far;
    reg  [7:0]   near;
    reg  [8:0]   moon_u;
    reg  [7:0]   moon_v;

    always @(posedge clk) begin
        far <= u[7:1] + frame[8:2];
        near <= u[7:0] + frame[7:0];
        moon_u <= u - frame[9:1] - 9'd64;
        moon_v <= v - 8'd32;
    end

    // Clock 2: the layer in front, as it looks by day. `v` is steady along a line.
    wire [7:0]   far_top = 8'd80 + {2'd0, far[6] ? ~far[5:0] : far[5:0]};
    wire [7:0]   near_top = 8'd136 + {3'd0, near[6] ? ~near[5:1] : near[5:1]};
    wire [3:0]   moon_x = moon_u[4] ? moon_u[3:0] : ~moon_u[3:0];
    wire [3:0]   moon_y = moon_v[4] ? moon_v[3:0] : ~moon_v[3:0];
    wire [2:0]   bar = near[7:5] == 3'd0 ? 3'd7 : near[7:5];
    reg  [7:0]   shade;
    reg  [5:0]   tint;
    reg          moon;

    always @(posedge clk) begin
        if (v >= 8'd224) {shade, tint} <= {near[4:0], near[4:2], {2{bar[2]}}, {2{bar[1]}}, {2{bar[0]}}};
        else if (v >= near_top) {shade, tint} <= {v - 8'd32, NEAR_HILL};
        else if (v >= far_top) {shade, tint} <= {v, FAR_HILL};
        else {shade, tint} <= {8'd255 - {1'b0, v[7:1]}, SKY};
        moon <= moon_u < 9'd32 && moon_v < 8'd32 && {1'b0, moon_x} + {1'b0, moon_y} < 5'd12;
    end

    // Clock 3: the time of day.
    reg  [7:0]   level;
    reg  [7:0]   unused_fraction;
    reg  [5:0]   level_tint;
    reg          level_moon;

    always @(posedge clk) begin
        {level, unused_fraction} <= shade * daylight;
        {level_tint, level_moon} <= {tint, moon};
    end

    // Clock 4: the colour.
    function [7:0] share(input [7:0] whole, input [1:0] code);
        case (code)
            2'd0: share = 8'd0;
            2'd1: share = whole >> 1;
            2'd2: share = whole - (whole >> 2);
            2'd3: share = whole;
        endcase
    endfunction

    always @(posedge clk) begin
        r <= level_moon ? 8'd255 : share(level, level_tint[5:4]);
        g <= level_moon ? 8'd255 : share(level, level_tint[3:2]);
        b <= level_moon ? 8'd255 : share(level, level_tint[1:0]);
    end

endmodule

`resetall
