// The stream adapters lose and double no beat, however long source and sink stall.
//
// Each beat carries its number and a copy of its flags as pixel data. Beat n must be written to word n of the
// queue, be read before that word's next turn, and be the n-th to leave.
module queue (input clk, s_valid, s_user, s_last, m_ready);
    reg started = 0, locked = 0;
    reg [`QUEUE_BITS-1:0] entered = 0, left = 0;
    wire s_ready, m_valid, m_user, m_last;
    wire [15:0] m_data, s_data = {entered, s_last, s_user};
    edls core (
        .clk, .rst(!started),
        .s_axis_video_tdata(s_data), .s_axis_video_tvalid(s_valid), .s_axis_video_tready(s_ready),
        .s_axis_video_tuser(s_user), .s_axis_video_tlast(s_last),
        .m_axis_video_tdata(m_data), .m_axis_video_tvalid(m_valid), .m_axis_video_tready(m_ready),
        .m_axis_video_tuser(m_user), .m_axis_video_tlast(m_last)
    );

    // Beats count from the first start of frame.
    wire enters = started && s_valid && s_ready && (locked || s_user);
    always @(posedge clk) begin
        {started, locked} <= {1'b1, locked || enters};
        entered <= entered + enters;
        left <= left + (started && m_valid && m_ready);
    end

    always @* if (started && m_valid) begin
        leaves_in_turn: assert (m_data == {left, m_last, m_user});
        last_word: cover (&left && !m_user);
    end
endmodule

// Stands in for the queue's RAM, whose words are {pixel, tlast, tuser}. It returns what its assertions show to be there.
module edls_outlet_ram (
    input clk, write, read,
    input [`QUEUE_BITS-1:0] write_address, address,
    input [13:0] write_data,
    output reg [13:0] data
);
    reg started = 0;
    reg [`QUEUE_BITS-1:0] next_write = 0, next_read = 0;
    wire [1:0] flags = $anyseq;
    always @(posedge clk) begin
        started <= 1;
        if (started) {next_write, next_read} <= {write_address + write, address + read};
        if (read) data <= {address, flags, flags};
    end
    wire [`QUEUE_BITS-1:0] unread = write_address - address;

    always @* if (started) begin
        words_in_turn: assert (write_address == next_write && address == next_read);
        if (write) enters_in_turn: assert (write_data == {write_address, {2{write_data[1:0]}}});
        if (write) never_overflows: assert (!(&unread));
        if (read) never_runs_dry: assert (unread != 0);
        past_half_full: cover (unread > 1 << (`QUEUE_BITS - 1));
    end
endmodule

`include "delay_line.sv"
