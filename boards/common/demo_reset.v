// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// Holds the reset until the PLL has been locked for four clocks.
module demo_reset (
    input  wire  clk,     // Clock, rising edge.
    input  wire  locked,  // From the PLL, asynchronous.
    output wire  rst      // Active high. It ends on a clock edge.
);

    // Low means reset, so that an FPGA's power-up zeros also give one.
    reg  [1:0]  seen;
    reg  [1:0]  ready;

    assign rst = !ready[1];

    always @(posedge clk or negedge locked) begin
        if (!locked) seen <= 2'd0;
        else seen <= {seen[0], 1'b1};
    end

    always @(posedge clk) ready <= {ready[0], seen[1]};

endmodule

`resetall
