always @(posedge clk) begin
    if (!rst && led_write) written[12*led_index+:12] <= led_level;
    if (!rst && led_latch) shown <= written;
end
