// The second and third rules for the light: any one change of all four factors, on any clock.
module scaler (input clk, change);
    reg started = 0, changed = 0;
    always @(posedge clk) {started, changed} <= {1'b1, started && (changed || change)};

    // The old factors give the user's level, and the new ones 1/4 * 4/5 * 2/3 of a brighter one.
    wire [1:0] level = $anyconst;
    wire [7:0] old_brightness = {4{level}};
    wire [15:0] light;
    edls_scaler scaler (
        .clk, .rst(!started), .product(light),
        .backlight(changed ? 16'd16384 : 16'hffff), .slider_share(changed ? 8'd204 : 8'd255),
        .room_share(changed ? 8'd170 : 8'd255), .brightness(changed ? 8'd255 : old_brightness)
    );

    always @* if (started) begin
        if (!changed) never_a_flash: assert (light <= {2{old_brightness}});
        old_or_new: assert (light == {2{old_brightness}} || (changed && light == 16'd8738));
        arrives: cover (light == 16'd8738);
    end
endmodule
