// A transceiver, in behaviour: serial lanes, or words of 10, 20 or 40 bits, become 20 unaligned bits
// a clock. Like a real one it locks only to the rate that it is set to, within 2 %.
`default_nettype none
// verilator lint_off BLKSEQ
// This is behaviour, and never becomes flip-flops.

module edp_transceiver #(
    parameter int LANES = 4,
    parameter int BITS = 1
) (
    input  wire  [           7:0] rate_i,  // in units of 0.27 Gb/s
    input  wire                   word_clk_i,
    input  wire  [BITS*LANES-1:0] lanes_i,
    output logic                  clk_o,
    output logic                  ready_o,
    output logic [  20*LANES-1:0] words_o
);
  // Inlined, it would take its parent's time unit in version 5.006.
  /*verilator no_inline_module*/

  localparam int LOCK_WORDS = 64;
  // A serial lane's bits are known only at its next edge, so words are cut this far behind lane 0.
  localparam int LAG = BITS == 1 ? 12 : 0;

  real bit_ps;
  bit [63:0] history[LANES];  // the newest bit on top
  int held[LANES];            // bits that are not yet in a word
  int words = 0;
  time word_time = 0, window_start = 0;

  assign bit_ps = 1e6 / 270 / (rate_i > 0 ? rate_i : 1);

  task automatic give_word;
    logic [20*LANES-1:0] cut;
    for (int lane = 0; lane < LANES; lane++) begin
      cut[20*lane+:20] = held[lane] >= 20 ? 20'(history[lane] >> 64 - held[lane]) : '0;
      held[lane] = held[lane] >= 20 ? held[lane] - 20 : 0;
    end
    words_o = cut;
    word_time = $time;
    words++;
    if (words % LOCK_WORDS == 0) begin
      ready_o = $time - window_start > 0.98 * LOCK_WORDS * 20 * bit_ps && $time - window_start < 1.02 * LOCK_WORDS * 20 * bit_ps;
      window_start = $time;
    end
    #1 clk_o = 1'b1;
    #1 clk_o = 1'b0;
  endtask

  initial begin
    {clk_o, ready_o} = '0;
    forever begin
      wait (ready_o);
      #1000000 if ($time - word_time > 500000) ready_o = 1'b0;
    end
  end

  if (BITS == 1) begin : g_serial
    wire unused_clk = word_clk_i;

    for (genvar lane = 0; lane < LANES; lane++) begin : g_lane
      wire level = lanes_i[lane] === 1'b1;
      time changed = 0;
      int run;

      always @(posedge level, negedge level) begin
        run = $time - changed > 20000 ? 0 : $rtoi(($time - changed) / bit_ps + 0.5);
        changed = $time;
        // A lane that starts joins lane 0 where that now stands.
        if (run == 0 || held[lane] + run > 64) held[lane] = lane == 0 ? 0 : held[0];
        else held[lane] += run;
        history[lane] = level ? history[lane] >> run : ~(~history[lane] >> run);
        if (lane == 0 && held[0] >= 20 + LAG) give_word();
      end
    end
  end else begin : g_words
    always @(posedge word_clk_i) begin
      for (int lane = 0; lane < LANES; lane++) begin
        history[lane] = {lanes_i[BITS*lane+:BITS], history[lane][63:BITS]};
        held[lane] += BITS;
      end
      while (held[0] >= 20 + LAG) give_word();
    end
  end

  initial begin
    if (BITS != 1 && BITS != 10 && BITS != 20 && BITS != 40) $fatal(1, "LANE_BITS must be 1, 10, 20 or 40");
  end
endmodule

// verilator lint_on BLKSEQ
`default_nettype wire
