// A Yosys techmap rule. A cover becomes the claim that its case never occurs, for the solver to refute.
(* techmap_celltype = "$cover" *)
module never (input A, EN);
    \$assert _TECHMAP_REPLACE_ (.A(!A), .EN(EN));
endmodule
