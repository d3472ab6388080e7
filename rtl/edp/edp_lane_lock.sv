// One lane's three lock bits (DPCD 202 and 203), earned from what the lane receives.
//
//   clock recovered  512 words of TPS1 in a row; in any other phase symbol lock will do. Lost when
//                    the lane falls silent.
//   symbol lock      a comma, then 64 clean words. Lost when more than about one word in 17 is bad,
//                    or when TPS1 returns.
//   equalised        symbol lock and 4096 clean words, in the pattern that DPCD 102 announces.
//                    In training one error clears it; afterwards only the loss of symbol lock does.
//
// The reset is synchronous.
`default_nettype none

module edp_lane_lock (
    input  wire        clk_i,
    input  wire        rst_i,
    input  wire  [1:0] announced_i,      // DPCD 102
    input  wire        alternating_i,    // this word is 0101... at either phase
    input  wire        silent_i,         // this word has no transition
    input  wire        comma_i,
    input  wire        error_i,
    input  wire        tps2_i,           // a sequence that only TPS2 has
    input  wire        tps3_i,
    output logic       clock_recovered_o,
    output logic       equalised_o,
    output logic       symbol_lock_o
);
  logic [9:0] tps1_words_q;
  logic [12:0] clean_words_q;
  logic [8:0] error_level_q;
  logic [1:0] announced_q, detected_q;
  logic comma_seen_q;

  wire tps1 = tps1_words_q[9];
  wire training = announced_q != edp_pkg::PATTERN_NONE;

  always_ff @(posedge clk_i) begin
    announced_q <= announced_i;
    if (rst_i || silent_i
        || (announced_i == edp_pkg::PATTERN_TPS1 && announced_q != edp_pkg::PATTERN_TPS1)) begin
      tps1_words_q      <= '0;
      clean_words_q     <= '0;
      error_level_q     <= '0;
      detected_q        <= edp_pkg::PATTERN_NONE;
      comma_seen_q      <= 1'b0;
      clock_recovered_o <= 1'b0;
      equalised_o       <= 1'b0;
      symbol_lock_o     <= 1'b0;
    end else begin
      if (!alternating_i) tps1_words_q <= '0;
      else if (!tps1) tps1_words_q <= tps1_words_q + 10'd1;
      if (tps1 || (symbol_lock_o && announced_q != edp_pkg::PATTERN_TPS1)) clock_recovered_o <= 1'b1;

      if (tps2_i) detected_q <= edp_pkg::PATTERN_TPS2;
      else if (tps3_i) detected_q <= edp_pkg::PATTERN_TPS3;

      if (error_i || !comma_seen_q) clean_words_q <= '0;
      else if (!clean_words_q[12]) clean_words_q <= clean_words_q + 13'd1;

      if (tps1 || error_level_q[8]) begin
        error_level_q <= '0;
        clean_words_q <= '0;
        detected_q    <= edp_pkg::PATTERN_NONE;
        comma_seen_q  <= 1'b0;
        equalised_o   <= 1'b0;
        symbol_lock_o <= 1'b0;
      end else if (symbol_lock_o) begin
        if (error_i) error_level_q <= error_level_q + 9'd16;
        else if (error_level_q != '0) error_level_q <= error_level_q - 9'd1;
        if (training) equalised_o <= clean_words_q[12] && detected_q == announced_q;
        else if (clean_words_q[12]) equalised_o <= 1'b1;
      end else begin
        if (comma_i) comma_seen_q <= 1'b1;
        symbol_lock_o <= clean_words_q[6];
      end
    end
  end
endmodule

`default_nettype wire
