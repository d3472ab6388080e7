// LVDS receiver for unaligned 7-bit words, as a vendor's SERDES or lvds_deserializer gives them.
//
// One or two channels, in jeida-18, jeida-24 or vesa-24, mirrored or not; DE-only. Both channels'
// words must come on clk_i. The first channel carries the leftmost pixel. Change the configuration
// only in reset, which is synchronous.
`default_nettype none

module lvds_word_rx #(
    parameter int CHANNELS = 2
) (
    input  wire                    clk_i,
    input  wire                    rst_i,
    input  wire  [            1:0] mapping_i,      // 0 jeida-18, 1 jeida-24, 2 vesa-24
    input  wire                    mirror_i,
    input  wire                    dual_i,         // use the second channel too
    // For each channel {clock, d3, d2, d1, d0}; bit 0 of each is the earliest
    input  wire  [35*CHANNELS-1:0] words_i,

    output logic                   locked_o,
    output wire  [28*CHANNELS-1:0] aligned_o,      // for each channel {d3, d2, d1, d0}; bit n is slot n
    output wire  [   CHANNELS-1:0] pixel_valid_o,  // fills from bit 0, the leftmost pixel
    output logic [24*CHANNELS-1:0] pixel_o,        // {R, G, B} each; 6-bit values are left-aligned
    output wire                    sof_o,          // with a frame's first pixels
    output wire                    eol_o,          // with a line's last pixels
    output wire                    eof_o,          // in the blanking after a frame

    output wire  [           15:0] h_active_o,     // in link clocks; zero until measured
    output wire  [           15:0] h_total_o,
    output wire  [           15:0] v_active_o,
    output wire  [           15:0] v_total_o,
    output wire  [           47:0] crc_o,          // {R, G, B} of the last frame
    output wire  [            3:0] crc_count_o
);
  wire [CHANNELS-1:0] locked, channel_de;
  wire [24*CHANNELS-1:0] channel_pixels, merged_pixels;
  wire merged_de, valid;
  logic [24*CHANNELS-1:0] pixels_q;

  wire [CHANNELS-1:0] used = dual_i ? '1 : CHANNELS'(1);

  for (genvar channel = 0; channel < CHANNELS; channel++) begin : g_channel
    wire [27:0] aligned;
    lvds_word_aligner i_aligner (
        .clk_i,
        .rst_i   (rst_i || !used[channel]),
        .words_i (words_i[35*channel+:35]),
        .words_o (aligned),
        .locked_o(locked[channel])
    );
    lvds_unmapper i_unmapper (
        .clk_i,
        .mapping_i,
        .mirror_i,
        .words_i(aligned),
        .de_o   (channel_de[channel]),
        .pixel_o(channel_pixels[24*channel+:24])
    );
    assign aligned_o[28*channel+:28] = aligned;
  end

  if (CHANNELS == 2) begin : g_dual
    lvds_channel_deskew i_deskew (
        .clk_i,
        .rst_i,
        .odd_de_i    (channel_de[0]),
        .odd_pixel_i (channel_pixels[23:0]),
        .even_de_i   (channel_de[1]),
        .even_pixel_i(channel_pixels[47:24]),
        .de_o        (merged_de),
        .pixels_o    (merged_pixels)
    );
  end else begin : g_single
    assign {merged_de, merged_pixels} = {channel_de, channel_pixels};
  end

  always_ff @(posedge clk_i) begin
    locked_o <= locked == used;
    pixel_o  <= pixels_q;
    pixels_q <= merged_pixels;
  end

  lvds_frame_finder i_frames (
      .clk_i,
      .rst_i  (!locked_o),
      .de_i   (merged_de),
      .valid_o(valid),
      .sof_o,
      .eol_o,
      .eof_o,
      .h_active_o,
      .h_total_o,
      .v_active_o,
      .v_total_o
  );
  assign pixel_valid_o = valid ? used : '0;

  frame_crc #(.PIXELS(CHANNELS)) i_crc (
      .clk_i,
      .rst_i   (!locked_o),
      .enable_i(1'b1),
      .start_i (sof_o),
      .finish_i(eof_o),
      .valid_i (pixel_valid_o),
      .pixels_i(pixel_o),
      .crc_o,
      .count_o (crc_count_o)
  );

  initial begin
    if (CHANNELS != 1 && CHANNELS != 2) $fatal(1, "lvds_word_rx: CHANNELS must be 1 or 2");
  end
endmodule

`default_nettype wire
