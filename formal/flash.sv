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
    wire valid;
    if (`ZONES) begin
        // Each level that is written, once the reset at power-up has ended. A latch shows no other.
        reg [3:0] awake = 0;
        always @(posedge clk) awake <= !rst || awake[3] ? {awake, 1'b1} : 0;
        wire write;
        edls core (
            .clk, .rst, .in_de, .in_hsync(1'b0), .in_vsync, .in_r(8'd0), .in_g(8'd0), .in_b(8'd0), .mode,
            .brightness, .led_write(write), .led_level(light[15:4])
        );
        assign {valid, light[3:0]} = {write && awake[3], 4'd0};
    end else begin
        edls core (
            .clk, .rst, .in_de, .in_hsync(1'b0), .in_vsync, .in_r(4'd0), .in_g(4'd0), .in_b(4'd0), .mode, .saturation(10'd0),
            .slider_enable, .slider, .brightness, .light
        );
        assign valid = started;
    end

    always @* if (valid) begin
        never_a_flash: assert (light <= {2{brightness}});
        dims: cover (light < {2{brightness}});
    end
endmodule
