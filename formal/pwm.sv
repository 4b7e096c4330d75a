// The least pulse and gap, for any light on any clock and any frames. Only a reset may cut one short.
module pwm (input clk, any_rst, frame_end, input [15:0] light, input [7:0] brightness);
    reg started = 0;
    wire rst = any_rst || !started;
    always @(posedge clk) started <= 1;

    wire pin;
    if (`LOCKED) edls_led led (.clk, .rst, .light, .brightness, .frame_end, .pwm(pin));
    else edls_led led (.clk, .rst, .light, .brightness, .pwm(pin));

    // The clocks for which the pin has stood, and whether it has changed since the last reset took effect.
    reg was, was_reset = 1, is_timed = 0;
    reg [3:0] stood;
    wire changes = pin != was;
    always @(posedge clk) begin
        {was, was_reset} <= {pin, rst};
        stood <= changes ? 1 : stood + (stood < 15);
        is_timed <= !was_reset && (is_timed || changes);
    end

    always @* if (is_timed && changes && !was_reset) begin
        least_pulse: assert (stood >= `SHORTEST);
        shortest_pulse: cover (stood == `SHORTEST && was);
        shortest_gap: cover (stood == `SHORTEST && !was);
    end
endmodule
