// LVDS receiver for serial pairs: a deserializer for each channel in front of lvds_word_rx, which
// describes the other ports. The PLLs that multiply the clock pairs are outside.
//
// With use_words_i high, words_i replaces the deserializers, and the bit clocks may stop.
`default_nettype none

module lvds_rx #(
    parameter int CHANNELS = 2
) (
    input  wire [   CHANNELS-1:0] bit_clk_i,  // seven times each clock pair, rising in mid-slot
    input  wire [ 5*CHANNELS-1:0] serial_i,   // for each channel {clock, d3, d2, d1, d0}

    input  wire                   clk_i,      // the first channel's clock, in any phase
    input  wire                   rst_i,      // hold until the PLLs have locked, and for 8 clocks
    input  wire [            1:0] mapping_i,
    input  wire                   mirror_i,
    input  wire                   dual_i,
    input  wire                   use_words_i,
    input  wire [35*CHANNELS-1:0] words_i,

    output wire                   locked_o,
    output wire [28*CHANNELS-1:0] aligned_o,
    output wire [   CHANNELS-1:0] pixel_valid_o,
    output wire [24*CHANNELS-1:0] pixel_o,
    output wire                   sof_o,
    output wire                   eol_o,
    output wire                   eof_o,
    output wire [           15:0] h_active_o,
    output wire [           15:0] h_total_o,
    output wire [           15:0] v_active_o,
    output wire [           15:0] v_total_o,
    output wire [           47:0] crc_o,
    output wire [            3:0] crc_count_o
);
  wire [35*CHANNELS-1:0] deserialized;
  logic [35*CHANNELS-1:0] words_q;
  logic [1:0] mapping_q;
  logic rst_q, mirror_q, dual_q;

  for (genvar channel = 0; channel < CHANNELS; channel++) begin : g_channel
    lvds_deserializer i_deserializer (
        .bit_clk_i   (bit_clk_i[channel]),
        .bit_serial_i(serial_i[5*channel+:5]),
        .word_clk_i  (clk_i),
        .word_rst_i  (rst_q),
        .word_data_o (deserialized[35*channel+:35])
    );
  end

  always_ff @(posedge clk_i) begin
    words_q <= use_words_i ? words_i : deserialized;
    rst_q   <= rst_i;
    if (rst_i) {mapping_q, mirror_q, dual_q} <= {mapping_i, mirror_i, dual_i};
  end

  lvds_word_rx #(.CHANNELS(CHANNELS)) i_receiver (
      .clk_i,
      .rst_i    (rst_q),
      .mapping_i(mapping_q),
      .mirror_i (mirror_q),
      .dual_i   (dual_q),
      .words_i  (words_q),
      .locked_o,
      .aligned_o,
      .pixel_valid_o,
      .pixel_o,
      .sof_o,
      .eol_o,
      .eof_o,
      .h_active_o,
      .h_total_o,
      .v_active_o,
      .v_total_o,
      .crc_o,
      .crc_count_o
  );
endmodule

`default_nettype wire
