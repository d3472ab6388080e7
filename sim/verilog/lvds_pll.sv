// A PLL, in behaviour: it divides each period of the clock pair into seven, by the period before,
// and rises in the middle of each slot. It locks LOCK_PS after the clock has become steady.
`default_nettype none
// verilator lint_off BLKSEQ
// This is behaviour, and never becomes flip-flops.

module lvds_pll (
    input  wire  clk_i,
    output logic bit_clk_o,
    output logic locked_o
);
  // Inlined, it would take its parent's time unit in version 5.006.
  /*verilator no_inline_module*/

  time rose = 0, period = 0, steady_since = 0;

  initial {bit_clk_o, locked_o} = '0;

  always @(posedge clk_i) begin
    if (4 * ($time - rose) > 5 * period || 5 * ($time - rose) < 4 * period) steady_since = $time;
    period = $time - rose;
    rose = $time;
    locked_o = $time - steady_since > panel_pkg::LOCK_PS + 16 * period;
    for (int slot = 0; slot < 7 && $time != steady_since; slot++) begin
      #(rose + period * 64'(2 * slot + 1) / 14 - $time) bit_clk_o = 1'b1;
      #1 bit_clk_o = 1'b0;
    end
  end
endmodule

// verilator lint_on BLKSEQ
`default_nettype wire
