// The stream adapters neither lose, double, reorder nor keep a beat. Nothing is assumed of source or sink.
//
// The adapters never look at pixels, so pixels can serve as marks. The solver picks one beat; the source marks it,
// those before it and those after it. The sink must see these marks in that order, and the picked one once.
module beats (input clk, any_rst, s_valid, s_user, s_last, m_ready, pick);
    localparam [1:0] BEFORE = 0, PICKED = 1, AFTER = 2;

    reg started = 0, locked = 0, sent = 0, received = 0;
    wire rst = any_rst || !started;
    wire s_ready, m_valid, m_user, m_last, busy;
    // Beats count from the first start of frame after reset.
    wire enters = s_valid && s_ready && (locked || s_user);
    wire [1:0] mark = sent ? AFTER : pick ? PICKED : BEFORE;
    wire [15:0] m_data;
    edls core (
        .clk, .rst, .busy,
        .s_axis_video_tdata({14'b0, mark}), .s_axis_video_tvalid(s_valid), .s_axis_video_tready(s_ready),
        .s_axis_video_tuser(s_user), .s_axis_video_tlast(s_last),
        .m_axis_video_tdata(m_data), .m_axis_video_tvalid(m_valid), .m_axis_video_tready(m_ready),
        .m_axis_video_tuser(m_user), .m_axis_video_tlast(m_last)
    );

    reg [1:0] flags;
    reg [4:0] silent = 0;
    always @(posedge clk) begin
        started <= 1;
        locked <= !rst && (locked || enters);
        sent <= !rst && (sent || (enters && pick));
        received <= !rst && (received || (m_valid && m_ready && m_data[1:0] == PICKED));
        if (!sent) flags <= {s_user, s_last};
        silent <= rst || m_valid || !sent || received ? 0 : silent + !busy;
    end

    always @* if (started) begin
        if (m_valid) once_and_in_order: assert (received ? m_data[1:0] == AFTER : !m_data[1] && (sent || !m_data[0]));
        if (m_valid && m_data[1:0] == PICKED) same_flags: assert ({m_user, m_last} == flags);
        valid_does_not_wait: assert (silent <= `STREAM_LATENCY + 16);
        backs_up: cover (m_valid && m_data[1:0] == PICKED && !m_user && !s_ready);
    end
endmodule

`include "delay_line.sv"
