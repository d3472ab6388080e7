// Finds one channel's word boundary from its clock pair, and cuts the four data pairs there.
//
// A word begins two slots after the clock rises. The clock may be high for four slots or for three.
// Lock takes 16 good words in a row and is lost after four bad ones in a row.
// Bit n of a pair's word is slot n. Latency: two clocks. The reset is synchronous.
`default_nettype none

module lvds_word_aligner (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire  [34:0] words_i,  // {clock, d3, d2, d1, d0}, unaligned
    output logic [27:0] words_o,
    output logic        locked_o
);
  logic [34:0] newer_q, older_q;
  logic [6:0] clock_q;
  logic [2:0] offset_q;
  logic [3:0] run_q;   // good words while unlocked, bad ones while locked
  logic moved_q;       // the last move has not yet reached clock_q

  function automatic [6:0] cut(input [34:0] newer, input [34:0] older, input [2:0] offset, input int pair);
    cut = 7'({newer[7*pair+:7], older[7*pair+:7]} >> offset);
  endfunction

  wire good = clock_q == 7'b1100011 || clock_q == 7'b1100001;

  always_ff @(posedge clk_i) begin
    older_q <= newer_q;
    newer_q <= words_i;
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {words_o, locked_o, clock_q, offset_q, run_q, moved_q} <= '0;
    end else begin
      words_o <= {
        cut(newer_q, older_q, offset_q, 3), cut(newer_q, older_q, offset_q, 2),
        cut(newer_q, older_q, offset_q, 1), cut(newer_q, older_q, offset_q, 0)
      };
      clock_q <= cut(newer_q, older_q, offset_q, 4);
      moved_q <= 1'b0;
      run_q   <= good == locked_o ? '0 : run_q + 4'd1;
      if (good != locked_o && run_q == (locked_o ? 4'd3 : 4'd15)) begin
        locked_o <= good;
        run_q    <= '0;
      end
      if (!locked_o && !good && !moved_q) begin
        offset_q <= offset_q == 3'd6 ? '0 : offset_q + 3'd1;
        moved_q  <= 1'b1;
      end
    end
  end
endmodule

`default_nettype wire
