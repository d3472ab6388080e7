// A virtual LVDS panel. Each pair is its P leg. SCL and SDA need the board's pull-ups.
// `frames` counts the frames received, for a testbench to wait on.
`default_nettype none

module lvds_panel #(
    parameter     DUMP_FILE = "panel.vcd",
    parameter     FRAME_PREFIX = "frame",
    parameter int MAX_FRAME_FILES = 4
) (
    input wire vdd, vled, pwm, led_en,
    input wire vedid, scl,
    inout wire sda,
    input wire clk, d0, d1, d2, d3,
    input wire clk_b, d0_b, d1_b, d2_b, d3_b
);
  // Inlined, it would take its parent's time unit in version 5.006.
  /*verilator no_inline_module*/

  localparam int CHANNELS = panel_pkg::CHANNELS;

  // verilator lint_off UNUSEDSIGNAL
  wire [31:0] frames;
  wire [9:0] pairs = {clk_b, d3_b, d2_b, d1_b, d0_b, clk, d3, d2, d1, d0};
  // verilator lint_on UNUSEDSIGNAL
  wire [CHANNELS-1:0] bit_clk, locked, valid;
  wire [24*CHANNELS-1:0] pixels;
  wire [5*CHANNELS-1:0] serial;
  wire sof, eol, pulls_sda;
  wire running = vdd === 1'b1 && &locked;
  logic ddc_clk = 1'b0, loading = 1'b1, reset = 1'b1;
  logic [7:0] address = '0;
  bit sda_low;  // two-state, so that an undriven line reads high

  always @* sda_low = !sda;

  for (genvar channel = 0; channel < CHANNELS; channel++) begin : g_channel
    lvds_pll i_pll (.clk_i(pairs[5*channel+4]), .bit_clk_o(bit_clk[channel]), .locked_o(locked[channel]));
  end
  for (genvar pair = 0; pair < 5 * CHANNELS; pair++) begin : g_pair
    assign serial[pair] = pairs[pair] === 1'b1;
  end
  always_ff @(negedge clk) reset <= !running;

  // verilator lint_off PINMISSING
  lvds_rx #(.CHANNELS(CHANNELS)) i_rx (
      .bit_clk_i(bit_clk), .serial_i(serial), .clk_i(clk), .rst_i(reset), .mapping_i(2'(panel_pkg::MAPPING)),
      .mirror_i(panel_pkg::MIRROR != 0), .dual_i(CHANNELS == 2), .use_words_i(1'b0), .words_i({CHANNELS{35'd0}}),
      .pixel_valid_o(valid), .pixel_o(pixels), .sof_o(sof), .eol_o(eol)
  );
  // verilator lint_on PINMISSING

  frame_saver #(.PIXELS(CHANNELS), .PREFIX(FRAME_PREFIX), .MOST_FILES(MAX_FRAME_FILES)) i_saver (
      .clk_i(clk && !reset), .six_bit_i(1'b0), .valid_i(valid), .pixels_i(pixels), .sof_i(sof), .eol_i(eol),
      .frames_o(frames)
  );

  ddc_eeprom i_eeprom (
      .clk_i(ddc_clk), .rst_i(loading || vedid !== 1'b1), .load_i(loading), .load_address_i(address),
      .load_data_i(panel_pkg::IMAGE[8*(panel_pkg::BYTES-1-32'(address))+:8]), .scl_i(scl !== 1'b0), .sda_i(!sda_low),
      .sda_pull_o(pulls_sda)
  );
  assign sda = pulls_sda === 1'b1 ? 1'b0 : 1'bz;

  // The EEPROM's clock runs only after a line has changed.
  initial begin
    logic [2:0] seen;
    repeat (panel_pkg::BYTES) begin
      #1 ddc_clk = 1'b1;
      #1 ddc_clk = 1'b0;
      address++;
    end
    loading = 1'b0;
    forever begin
      seen = {vedid, scl, sda_low};
      repeat (16) #10000 ddc_clk = !ddc_clk;
      if (seen === {vedid, scl, sda_low}) @(vedid, scl, sda_low);
    end
  end

  localparam int PINS = 7 + 5 * CHANNELS;
  pin_recorder #(
      .FILE(DUMP_FILE), .PINS(PINS), .NAMES("vdd vled pwm led_en vedid scl sda d0 d1 d2 d3 clk d0_b d1_b d2_b d3_b clk_b")
  ) i_recorder (
      .pins_i(PINS'({clk_b, d3_b, d2_b, d1_b, d0_b, clk, d3, d2, d1, d0, sda, scl, vedid, led_en, pwm, vled, vdd}))
  );
endmodule

`default_nettype wire
