// SPDX-License-Identifier: MIT OR Apache-2.0
`timescale 1ns / 1ps
`default_nettype none

// Debounces a button. Each press moves the slider to the next of five stops.
module demo_button #(
    parameter [19:0] DEBOUNCE = 250000  // The clocks for which a new level must hold.
) (
    input  wire         clk,     // Clock, rising edge.
    input  wire         rst,     // Synchronous reset, active high.
    input  wire         button,  // High while pressed, asynchronous.
    output reg  [7:0]   slider
);

    localparam [7:0] FULL = 8'd0, DIMMER = 8'd48, DLS = 8'd74, STRONG_DLS = 8'd144, DCE = 8'd208;

    reg  [1:0]   sampled;
    reg          pressed;
    reg  [19:0]  held;  // The clocks for which the pin has differed from `pressed`.

    wire         settled = held == DEBOUNCE;

    always @(posedge clk) begin
        sampled <= {sampled[0], button};
        held <= rst || settled || sampled[1] == pressed ? 20'd0 : held + 20'd1;
        if (rst) begin
            pressed <= 1'b0;
            slider <= DLS;
        end else if (settled) begin
            pressed <= !pressed;
            if (!pressed) begin
                case (slider)
                    FULL: slider <= DIMMER;
                    DIMMER: slider <= DLS;
                    DLS: slider <= STRONG_DLS;
                    STRONG_DLS: slider <= DCE;
                    default: slider <= FULL;
                endcase
            end
        end
    end

endmodule

`resetall
