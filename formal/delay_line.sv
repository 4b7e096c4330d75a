// Stands in for the parallel core: the delay line that pixels.sv proves it to be, busy whenever it likes.
module edls_core (
    input clk, rst, in_de, in_hsync, in_vsync,
    input [3:0] in_r, in_g, in_b,
    output out_de, out_hsync, busy, late, oversize,
    output [3:0] out_r, out_g, out_b, threshold_low, threshold_high,
    output [15:0] backlight
);
    reg [`LATENCY:1] de;
    reg [13*`LATENCY-1:0] data;
    always @(posedge clk) begin
        de <= rst ? 0 : {de, in_de};
        data <= {data, in_hsync, in_r, in_g, in_b};
    end
    assign {out_de, out_hsync, out_r, out_g, out_b} = {de[`LATENCY], data[13*`LATENCY-1-:13]};
endmodule
