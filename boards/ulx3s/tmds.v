// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// DVI's four lanes (blue, green, red, clock), two bits at a time for DDR outputs.
module tmds (
    input  wire         clk,       // Pixel clock, rising edge.
    input  wire         fast_clk,  // Five times `clk`, from the same PLL.
    input  wire         rst,       // Active high. It ends on an edge of `clk`.
    input  wire         de,
    input  wire         hsync,
    input  wire         vsync,
    input  wire [7:0]   r,
    input  wire [7:0]   g,
    input  wire [7:0]   b,
    output reg  [3:0]   first,     // Each lane's earlier bit.
    output reg  [3:0]   second     // Each lane's later bit.
);

    wire [39:0]  symbols;

    tmds_encoder u_blue (.clk(clk), .de(de), .control({vsync, hsync}), .data(b), .symbol(symbols[9:0]));
    tmds_encoder u_green (.clk(clk), .de(de), .control(2'd0), .data(g), .symbol(symbols[19:10]));
    tmds_encoder u_red (.clk(clk), .de(de), .control(2'd0), .data(r), .symbol(symbols[29:20]));
    assign symbols[39:30] = 10'b0000011111;

    // The end of reset sets the phase: symbols are taken three fast clocks after they change, give or take one.
    reg  [1:0]   fast_rst;
    reg  [4:0]   phase;
    reg  [39:0]  shift;
    integer      lane;

    always @(posedge fast_clk) begin
        fast_rst <= {fast_rst[0], rst};
        phase <= fast_rst[1] ? 5'd1 : {phase[3:0], phase[4]};
        shift <= phase[0] ? symbols : shift >> 2;
        for (lane = 0; lane < 4; lane = lane + 1) {second[lane], first[lane]} <= shift[10 * lane +: 2];
    end

endmodule

`resetall
