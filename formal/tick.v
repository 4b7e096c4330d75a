// A Yosys techmap rule for unrelated clocks. A register moves in just those steps in which its clock is high.
(* techmap_celltype = "$dff" *)
module ticked #(parameter WIDTH = 1, CLK_POLARITY = 1) (input CLK, input [WIDTH-1:0] D, output [WIDTH-1:0] Q);
    \$ff #(.WIDTH(WIDTH)) _TECHMAP_REPLACE_ (.D(CLK ? D : Q), .Q(Q));
endmodule
