// Stand-ins for the arithmetic of a core with zones.

// Shows the share, below four bits of the level.
module edls_portion (input clk, input [11:0] level, input [7:0] share, output [11:0] portion);
    assign portion = {level[3:0], share};
endmodule

// Takes any time for a row, and dims every zone.
module edls_solver (
    input clk, start, cancel, first_pass, second_pass,
    input [1:0] judging, row,
    input [13:0] demand,
    output row_done, level_valid, node_valid, node,
    output [1:0] reading,
    output [11:0] in_force, level, node_light
);
    assign {level_valid, level} = {second_pass, 12'd0};
endmodule

// Shows whether pixels are raised.
module edls_lane (
    input clk, raising, arriving,
    input [7:0] code_0, code_1, code_2, level,
    input [8:0] boost,
    output [7:0] raised_0, raised_1, raised_2
);
    assign raised_0 = raising;
endmodule
