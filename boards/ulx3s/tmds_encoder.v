// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// One channel of DVI 1.0's TMDS code, in two clocks.
module tmds_encoder (
    input  wire         clk,      // Pixel clock, rising edge.
    input  wire         de,       // High sends `data`. Low sends `control` and clears the disparity.
    input  wire [1:0]   control,
    input  wire [7:0]   data,
    output reg  [9:0]   symbol    // Bit 0 goes first.
);

    function [3:0] ones(input [7:0] bits);
        integer i;
        begin
            ones = 4'd0;
            for (i = 0; i < 8; i = i + 1) ones = ones + {3'd0, bits[i]};
        end
    endfunction

    // A chain of XORs or of XNORs, whichever changes less often. Bit 8 is high for XORs.
    function [8:0] chain(input [7:0] bits);
        integer i;
        begin
            chain[8] = ones({bits[7:1], 1'b0}) < 4'd4;
            chain[0] = bits[0];
            for (i = 1; i < 8; i = i + 1) chain[i] = chain[i - 1] ^ bits[i] ^ !chain[8];
        end
    endfunction

    reg  [8:0]   word;
    reg          word_de;
    reg  [1:0]   word_control;
    reg  [3:0]   disparity;  // Half of the ones sent less the zeros, in two's complement.

    wire [3:0]   excess = ones(word[7:0]) - 4'd4;
    wire         invert = disparity == 4'd0 || excess == 4'd0 ? !word[8] : disparity[3] == excess[3];

    always @(posedge clk) begin
        {word, word_de, word_control} <= {chain(data), de, control};
        if (word_de) begin
            symbol <= {invert, word[8], word[7:0] ^ {8{invert}}};
            disparity <= invert ? disparity - excess + {3'd0, word[8]} : disparity + excess - {3'd0, !word[8]};
        end else begin
            case (word_control)
                2'd0: symbol <= 10'b1101010100;
                2'd1: symbol <= 10'b0010101011;
                2'd2: symbol <= 10'b0101010100;
                2'd3: symbol <= 10'b1010101011;
            endcase
            disparity <= 4'd0;
        end
    end

endmodule

`resetall
