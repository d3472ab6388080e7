// From aligned lanes to pixels: descrambling, unstuffing, VB-ID, MSA and the test CRC.
// The reset is synchronous; hold it while the lanes are not locked and aligned.
`default_nettype none

module edp_stream #(
    parameter int LANES = 4
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire  [   LANES-1:0] active_i,
    input  wire                 enhanced_i,
    input  wire                 alternate_seed_i,
    input  wire                 unscrambled_i,
    input  wire                 crc_enable_i,
    input  wire  [18*LANES-1:0] symbols_i,
    output wire  [   LANES-1:0] pixel_valid_o,
    output wire  [24*LANES-1:0] pixel_o,
    output wire                 sof_o,
    output wire                 eol_o,
    output wire                 displayable_o,
    output wire  [        47:0] crc_o,
    output wire  [         3:0] crc_count_o,
    output wire                 msa_valid_o,
    output wire  [        23:0] msa_mvid_o,
    output wire  [        23:0] msa_nvid_o,
    output wire  [        15:0] msa_h_total_o,
    output wire  [        15:0] msa_v_total_o,
    output wire  [        15:0] msa_h_start_o,
    output wire  [        15:0] msa_v_start_o,
    output wire  [        15:0] msa_h_sync_o,
    output wire  [        15:0] msa_v_sync_o,
    output wire  [        15:0] msa_width_o,
    output wire  [        15:0] msa_height_o,
    output wire  [         7:0] msa_misc0_o
);
  wire [16*LANES-1:0] plain;
  wire [24*LANES-1:0] words;
  wire [5:0] kinds;
  wire [1:0] after_bs, payload;
  wire synced, blanking_start, line_start, msa_start, pixel_words, msa_words;
  wire vbid_updated, vertical_blanking, no_video;
  logic [16*LANES-1:0] plain_q;  // in step with the framer's outputs
  logic displayable_q, no_video_q;
  logic [1:0] frame_end_q;

  wire unsynced = !synced;
  wire frame_gap = vbid_updated && vertical_blanking;

  always_ff @(posedge clk_i) begin
    plain_q <= plain;
    no_video_q <= no_video;
    frame_end_q <= {frame_end_q[0], frame_gap};
    // MISC0: bits 2:1 are 0 for RGB, and bits 7:5 are 0 or 1 for 6 or 8 bits.
    displayable_q <= msa_valid_o && !no_video && (msa_misc0_o & 8'hC6) == '0 && msa_width_o != '0;
  end
  assign displayable_o = displayable_q;

  edp_descrambler #(.LANES(LANES)) i_descrambler (
      .clk_i,
      .rst_i,
      .enhanced_i,
      .alternate_seed_i,
      .bypass_i(unscrambled_i),
      .symbols_i,
      .bytes_o (plain),
      .kinds_o (kinds),
      .synced_o(synced)
  );

  edp_framer i_framer (
      .clk_i,
      .rst_i           (unsynced),
      .kinds_i         (kinds),
      .blanking_start_o(blanking_start),
      .after_bs_o      (after_bs),
      .line_start_o    (line_start),
      .msa_start_o     (msa_start),
      .payload_o       (payload)
  );

  edp_vbid #(.LANES(LANES)) i_vbid (
      .clk_i,
      .rst_i              (unsynced),
      .active_i,
      .blanking_start_i   (blanking_start),
      .after_bs_i         (after_bs),
      .bytes_i            (plain_q),
      .updated_o          (vbid_updated),
      .vertical_blanking_o(vertical_blanking),
      .no_video_o         (no_video)
  );

  edp_unpacker #(.LANES(LANES)) i_unpacker (
      .clk_i,
      .rst_i         (unsynced),
      .active_i,
      .six_bit_i     (!msa_misc0_o[5]),
      .line_start_i  (line_start),
      .msa_start_i   (msa_start),
      .payload_i     (payload),
      .bytes_i       (plain_q),
      .pixels_valid_o(pixel_words),
      .msa_valid_o   (msa_words),
      .words_o       (words)
  );

  // A stream's MSA is forgotten when it ends, so one sent ahead of the next stream still counts.
  edp_msa #(.LANES(LANES)) i_msa (
      .clk_i,
      .rst_i       (unsynced || (no_video && !no_video_q)),
      .active_i,
      .start_i     (msa_start),
      .word_valid_i(msa_words),
      .words_i     (words),
      .valid_o     (msa_valid_o),
      .mvid_o      (msa_mvid_o),
      .nvid_o      (msa_nvid_o),
      .h_total_o   (msa_h_total_o),
      .v_total_o   (msa_v_total_o),
      .h_start_o   (msa_h_start_o),
      .v_start_o   (msa_v_start_o),
      .h_sync_o    (msa_h_sync_o),
      .v_sync_o    (msa_v_sync_o),
      .width_o     (msa_width_o),
      .height_o    (msa_height_o),
      .misc0_o     (msa_misc0_o)
  );

  edp_raster #(.LANES(LANES)) i_raster (
      .clk_i,
      .rst_i           (unsynced),
      .active_i,
      .displayable_i   (displayable_q),
      .width_i         (msa_width_o),
      .frame_gap_i     (frame_gap),
      .line_start_i    (line_start),
      .blanking_start_i(blanking_start),
      .words_valid_i   (pixel_words),
      .words_i         (words),
      .valid_o         (pixel_valid_o),
      .pixels_o        (pixel_o),
      .sof_o,
      .eol_o
  );

  frame_crc #(.PIXELS(LANES)) i_crc (
      .clk_i,
      .rst_i,
      .enable_i(crc_enable_i),
      .start_i (sof_o),
      .finish_i(frame_end_q[1]),
      .valid_i (pixel_valid_o),
      .pixels_i(pixel_o),
      .crc_o,
      .count_o (crc_count_o)
  );
endmodule

`default_nettype wire
