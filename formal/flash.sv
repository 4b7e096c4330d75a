// The second rule for the light, from the pins: any video, settings and resets, and any brightness that stands.
module flash (
    input clk, any_rst, in_de, in_vsync, slider_enable,
    input [2:0] mode,
    input [7:0] slider
);
    reg started = 0;
    wire rst = any_rst || !started;
    always @(posedge clk) started <= 1;

    wire [7:0] brightness = $anyconst;
    wire [15:0] light;
    edls core (
        .clk, .rst, .in_de, .in_hsync(1'b0), .in_vsync, .in_r(4'd0), .in_g(4'd0), .in_b(4'd0), .mode, .saturation(10'd0),
        .slider_enable, .slider, .brightness, .light
    );

    always @* if (started) begin
        never_a_flash: assert (light <= {2{brightness}});
        dims: cover (light < {2{brightness}});
    end
endmodule
