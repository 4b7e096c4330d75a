// The AXI4-Stream core, from its pins. Nothing is assumed of source or sink, and `rst` may come at any time.
module stream (
    input clk, any_rst, s_valid, s_user, s_last, m_ready,
    input [15:0] s_data,
    input [2:0] mode,
    input [9:0] saturation
);
    reg started = 0, was_rst = 0, stalled = 0;
    wire rst = any_rst || !started;
    wire s_ready, m_valid, m_user, m_last;
    wire [15:0] m_data, backlight;
    wire [3:0] threshold_low, threshold_high;
    edls core (
        .clk, .rst, .mode, .saturation, .threshold_low, .threshold_high, .backlight,
        .s_axis_video_tdata(s_data), .s_axis_video_tvalid(s_valid), .s_axis_video_tready(s_ready),
        .s_axis_video_tuser(s_user), .s_axis_video_tlast(s_last),
        .m_axis_video_tdata(m_data), .m_axis_video_tvalid(m_valid), .m_axis_video_tready(m_ready),
        .m_axis_video_tuser(m_user), .m_axis_video_tlast(m_last)
    );

    wire [17:0] offer = {m_data, m_user, m_last};
    reg [17:0] old_offer;
    always @(posedge clk) begin
        {started, was_rst, old_offer} <= {1'b1, rst, offer};
        stalled <= !rst && m_valid && !m_ready;
    end

    // The last beat that was taken starts a frame.
    reg at_start = 0;
    wire [23:0] settings = {threshold_low, threshold_high, backlight};
    reg [23:0] old_settings;
    always @(posedge clk) begin
        old_settings <= settings;
        if (s_valid && s_ready) at_start <= s_user;
    end

    always @* if (started) begin
        if (was_rst) idle_in_reset: assert (!m_valid && !s_ready);
        if (stalled) offer_holds: assert (m_valid && offer == old_offer);
        if (m_valid) zero_padding: assert (m_data[15:12] == 0);
        if (!was_rst && settings != old_settings) settings_hold_for_frame: assert (at_start && !m_valid);
        dimmed_and_stalled: cover (stalled && backlight != 16'hffff);
    end
endmodule
