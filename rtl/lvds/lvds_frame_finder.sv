// Recovers frames from DE alone, and measures their timing in link clocks.
//
// A line is one run of DE. A frame ends when DE has not risen for a line and a half, and the next rise
// starts one. Until a line has been timed, a gap of FIRST_GAP clocks stands in for that.
// Each measurement is zero until it has been made. The marks describe the clock before de_i's, and
// come one clock later. The reset is synchronous.
`default_nettype none

module lvds_frame_finder #(
    parameter int FIRST_GAP = 1024
) (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire         de_i,
    output logic        valid_o,
    output logic        sof_o,
    output logic        eol_o,
    output logic        eof_o,
    output logic [15:0] h_active_o,
    output logic [15:0] h_total_o,
    output logic [15:0] v_active_o,
    output logic [15:0] v_total_o
);
  logic [15:0] clocks_q;  // since a line began; in vertical blanking, lines are counted off blind
  logic [15:0] lines_q;
  logic de_q, rose_q, in_frame_q, in_gap_q, blind_q, seen_line_q, half_q, full_q, first_line_q;

  wire rises = de_i && !de_q;
  wire falls = !de_i && de_q;
  wire timed = h_total_o != '0;

  always_ff @(posedge clk_i) begin
    {sof_o, eof_o} <= '0;
    if (rst_i) begin
      {valid_o, eol_o, h_active_o, h_total_o, v_active_o, v_total_o} <= '0;
      {clocks_q, lines_q, rose_q, in_frame_q, in_gap_q, blind_q, seen_line_q, half_q, full_q} <= '0;
      de_q <= 1'b1;
    end else begin
      de_q     <= de_i;
      rose_q   <= rises && in_gap_q;
      sof_o    <= rose_q;
      valid_o  <= de_q && in_frame_q;
      eol_o    <= falls && in_frame_q;
      clocks_q <= clocks_q + 16'd1;
      // Compared a clock ahead, to keep the comparators off the counter's path.
      half_q   <= timed ? clocks_q == h_total_o >> 1 : clocks_q == 16'(FIRST_GAP) && !seen_line_q;
      full_q   <= timed && 16'(clocks_q + 16'd1) == h_total_o;
      if (falls && seen_line_q) h_active_o <= clocks_q;

      if (rises) begin
        clocks_q <= 16'd1;
        lines_q  <= lines_q + 16'd1;
        first_line_q <= in_gap_q;
        {seen_line_q, in_gap_q, blind_q, half_q, full_q} <= 5'b10000;
        if (in_gap_q) begin
          in_frame_q <= 1'b1;
          lines_q    <= 16'd1;
          if (v_active_o != '0) v_total_o <= lines_q;
        end else if (seen_line_q) begin
          h_total_o <= blind_q ? h_total_o + clocks_q : clocks_q;
        end
      end else if (full_q) begin
        clocks_q <= 16'd1;
        blind_q  <= 1'b1;
      end else if (half_q && !de_q && (blind_q || !timed)) begin
        in_gap_q   <= 1'b1;
        in_frame_q <= 1'b0;
        eof_o      <= in_frame_q;
        lines_q    <= lines_q + 16'd1;
        if (in_frame_q) v_active_o <= lines_q;
        // After noise on DE has left too short a line time, every line looks like a whole frame.
        if (in_frame_q && first_line_q) h_total_o <= '0;
      end
    end
  end
endmodule

`default_nettype wire
