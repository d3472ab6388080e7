// A virtual eDP panel. AUX and each serial lane are their P legs; let go of AUX between requests.
// With LANE_BITS above 1 a lane is a transceiver's word, bit 0 first on the wire, taken as link_clk
// rises. `frames` counts the frames received, for a testbench to wait on.
`default_nettype none

module edp_panel #(
    parameter int LANE_BITS = 1,  // 1, 10, 20 or 40
    parameter     DUMP_FILE = "panel.vcd",
    parameter     FRAME_PREFIX = "frame",
    parameter int MAX_FRAME_FILES = 4
) (
    input  wire                 vdd, vled, pwm, led_en,
    output wire                 hpd,
    inout  wire                 aux,
    input  wire                 link_clk,
    input  wire [LANE_BITS-1:0] lane0, lane1, lane2, lane3
);
  // Inlined, it would take its parent's time unit in version 5.006.
  /*verilator no_inline_module*/

  localparam int LANES = panel_pkg::LANES;
  localparam time SYS_HALF_PS = 20833;
  localparam time TIMER_HALF_PS = 50000000;

  // verilator lint_off UNUSEDSIGNAL
  wire [31:0] frames;
  wire [7:0] misc0;
  // verilator lint_on UNUSEDSIGNAL
  wire [4*LANE_BITS-1:0] lanes = {lane3, lane2, lane1, lane0};
  wire [20*LANES-1:0] words;
  wire [24*LANES-1:0] pixels;
  wire [LANES-1:0] valid;
  wire [7:0] rate;
  wire word_clk, ready, busy, aux_level, drives_aux, hpd_level, sof, eol;
  wire powered = vdd === 1'b1;
  logic sys_clk = 1'b0, timer = 1'b0, reset = 1'b1, loading = 1'b1;
  logic [10:0] address = '0;
  bit aux_high;  // two-state, so that an undriven pair reads low
  wire [3:0] inputs = {powered, aux_high, timer, ready};

  always @* aux_high = aux;

  edp_transceiver #(.LANES(LANES), .BITS(LANE_BITS)) i_transceiver (
      .rate_i(rate), .word_clk_i(link_clk), .lanes_i(lanes[LANE_BITS*LANES-1:0]), .clk_o(word_clk), .ready_o(ready),
      .words_o(words)
  );

  // verilator lint_off PINMISSING
  edp_rx #(.LANES(LANES)) i_rx (
      .sys_clk_i(sys_clk), .sys_rst_i(reset), .sys_busy_o(busy), .sys_link_rate_o(rate), .timer_i(timer),
      .load_i(loading), .load_address_i(address),
      .load_data_i(panel_pkg::IMAGE[8*(panel_pkg::BYTES-1-32'(address))+:8]), .aux_i(inputs[2]), .aux_o(aux_level),
      .aux_enable_o(drives_aux), .hpd_o(hpd_level), .link_clk_i(word_clk), .link_ready_i(ready), .link_words_i(words),
      .pixel_valid_o(valid), .pixel_o(pixels), .sof_o(sof), .eol_o(eol), .msa_misc0_o(misc0)
  );
  // verilator lint_on PINMISSING

  assign hpd = !reset && hpd_level;
  assign aux = !reset && drives_aux ? aux_level : 1'bz;

  frame_saver #(.PIXELS(LANES), .PREFIX(FRAME_PREFIX), .MOST_FILES(MAX_FRAME_FILES)) i_saver (
      .clk_i(word_clk && ready && !reset), .six_bit_i(!misc0[5]), .valid_i(valid), .pixels_i(pixels), .sof_i(sof),
      .eol_i(eol), .frames_o(frames)
  );

  initial
    forever begin
      wait (powered);
      #(TIMER_HALF_PS) timer = !timer;
    end

  // The system clock runs only while there is something to do, so that waiting costs little.
  initial begin
    logic [3:0] seen;
    for (int n = 0; n < panel_pkg::BYTES + 8; n++) begin
      loading = n < panel_pkg::BYTES;
      address = loading ? 11'(n) : '0;
      #1 sys_clk = 1'b1;
      #1 sys_clk = 1'b0;
    end
    forever begin
      seen  = inputs;
      reset = !powered;
      repeat (32) #(SYS_HALF_PS) sys_clk = !sys_clk;
      if (seen == inputs && !busy) @(inputs);
    end
  end

  pin_recorder #(
      .FILE(DUMP_FILE), .PINS(11), .NAMES("lane0 lane1 lane2 lane3 vdd vled pwm led_en hpd aux link_clk"), .BUSES(4),
      .BITS(LANE_BITS)
  ) i_recorder (
      .pins_i({link_clk, aux, hpd, led_en, pwm, vled, vdd, lanes})
  );
endmodule

`default_nettype wire
