// eDP 1.2 receiver: AUX, DPCD, EDID, HPD, link training and the main link, down to pixels.
//
// Supports 1, 2 and 4 lanes at RBR, HBR and HBR2, RGB at 6 and 8 bits, both framings and both
// scrambler seeds. It has no audio, interlace, content protection or self refresh.
// Clock recovery and deserialization belong to the transceiver in front of it.
//
// Ports that begin with sys_ or link_ belong to that clock; so do the load port (sys) and the pixel
// and MSA outputs (link). The two domains meet only in cdc_level and cdc_bus.
`default_nettype none

module edp_rx #(
    parameter int LANES = 4,
    parameter int SYS_CLOCK_KHZ = 24000,
    parameter bit USE_ROM = 1'b1  // decode 8b/10b with ROMs; 0 uses gates, for ASICs
) (
    input  wire                 sys_clk_i,
    input  wire                 sys_rst_i,       // synchronous; hold for 8 clocks after loading
    // While low, sys_clk_i may stop, if it runs 16 clocks after any other input changes.
    output wire                 sys_busy_o,
    output wire  [         7:0] sys_link_rate_o, // for the transceiver, in units of 0.27 Gb/s
    input  wire                 timer_i,         // free-running 10 kHz square wave

    // The panel's EDID, DPCD capabilities and options, written during reset
    input  wire                 load_i,
    input  wire  [        10:0] load_address_i,
    input  wire  [         7:0] load_data_i,

    input  wire                 aux_i,
    output wire                 aux_o,
    output wire                 aux_enable_o,
    output wire                 hpd_o,

    output wire                 sys_self_test_o,        // DPCD 10A, bit 7
    output wire  [         1:0] sys_display_control_o,  // 720: {black video, backlight on}
    output wire  [         1:0] sys_brightness_mode_o,  // 721
    output wire  [        15:0] sys_brightness_o,       // {722, 723}

    input  wire                 link_clk_i,      // half the symbol rate; may stop while not ready
    // The transceiver is locked at the set rate. Give 16 link clocks before it rises.
    input  wire                 link_ready_i,
    input  wire  [20*LANES-1:0] link_words_i,    // unaligned; bit 0 of a lane is first on the wire

    output wire  [   LANES-1:0] pixel_valid_o,   // fills from bit 0, the leftmost pixel
    output wire  [24*LANES-1:0] pixel_o,         // {R, G, B} each; 6-bit values are left-aligned
    output wire                 sof_o,           // with a frame's first pixels
    output wire                 eol_o,           // with a line's last pixels, or alone if it was cut short

    output wire                 msa_valid_o,
    output wire  [        23:0] msa_mvid_o,
    output wire  [        23:0] msa_nvid_o,
    output wire  [        15:0] msa_h_total_o,
    output wire  [        15:0] msa_v_total_o,
    output wire  [        15:0] msa_h_start_o,
    output wire  [        15:0] msa_v_start_o,
    output wire  [        15:0] msa_h_sync_o,    // bit 15: active low
    output wire  [        15:0] msa_v_sync_o,
    output wire  [        15:0] msa_width_o,
    output wire  [        15:0] msa_height_o,
    output wire  [         7:0] msa_misc0_o
);
  // Where LANES is below four, the upper lanes' bits of these go nowhere.
  // verilator lint_off UNUSEDSIGNAL
  wire [3:0] sys_active, sys_error_reads;
  // verilator lint_on UNUSEDSIGNAL
  wire [15*LANES-1:0] sys_errors, link_errors;
  wire [3*LANES-1:0] sys_lane_status, link_lane_status;
  wire [18*LANES-1:0] link_symbols;
  wire [LANES-1:0] link_active, link_error_reads;
  wire [47:0] sys_crc, link_crc;
  wire [3:0] sys_crc_count, link_crc_count;
  wire [1:0] sys_pattern, sys_count_select, sys_drops, link_pattern, link_count_select, link_drops;
  wire sys_enhanced, sys_alternate_seed, sys_unscrambled, sys_crc_enable;
  wire link_enhanced, link_alternate_seed, link_unscrambled, link_crc_enable;
  wire sys_aligned, sys_up, sys_displaying, link_aligned, link_up, link_displaying;
  wire sys_aux, sys_timer, sys_link_ready, link_rst;
  logic sys_timer_q, sys_link_down_q;

  cdc_level #(.WIDTH(3)) i_sys_inputs (
      .clk_i  (sys_clk_i),
      .async_i({aux_i, timer_i, link_ready_i}),
      .level_o({sys_aux, sys_timer, sys_link_ready})
  );

  always_ff @(posedge sys_clk_i) begin
    sys_timer_q     <= sys_timer;
    sys_link_down_q <= sys_rst_i || !sys_link_ready;
  end

  cdc_level i_link_reset (.clk_i(link_clk_i), .async_i(sys_link_down_q), .level_o(link_rst));

  edp_control #(.CLOCK_KHZ(SYS_CLOCK_KHZ)) i_control (
      .clk_i           (sys_clk_i),
      .rst_i           (sys_rst_i),
      .tick_i          (sys_timer && !sys_timer_q),
      .busy_o          (sys_busy_o),
      .load_i,
      .load_address_i,
      .load_data_i,
      .aux_i           (sys_aux),
      .aux_o,
      .aux_enable_o,
      .hpd_o,
      .lane_status_i   (12'(sys_lane_status)),
      .errors_i        (60'(sys_errors)),
      .aligned_i       (sys_aligned),
      .up_i            (sys_up),
      .drops_i         (sys_drops),
      .displaying_i    (sys_displaying),
      .crc_i           (sys_crc),
      .crc_count_i     (sys_crc_count),
      .rate_o          (sys_link_rate_o),
      .active_o        (sys_active),
      .pattern_o       (sys_pattern),
      .count_select_o  (sys_count_select),
      .error_reads_o   (sys_error_reads),
      .enhanced_o      (sys_enhanced),
      .alternate_seed_o(sys_alternate_seed),
      .unscrambled_o   (sys_unscrambled),
      .crc_enable_o    (sys_crc_enable),
      .self_test_o      (sys_self_test_o),
      .display_control_o(sys_display_control_o),
      .brightness_mode_o(sys_brightness_mode_o),
      .brightness_o     (sys_brightness_o)
  );

  cdc_bus #(.WIDTH(2 * LANES + 8)) i_configuration (
      .src_clk_i(sys_clk_i),
      .src_rst_i(sys_link_down_q),
      .src_data_i({
        sys_active[LANES-1:0], sys_error_reads[LANES-1:0], sys_pattern, sys_count_select,
        sys_enhanced, sys_alternate_seed, sys_unscrambled, sys_crc_enable
      }),
      .dst_clk_i(link_clk_i),
      .dst_rst_i(link_rst),
      .dst_data_o({
        link_active, link_error_reads, link_pattern, link_count_select,
        link_enhanced, link_alternate_seed, link_unscrambled, link_crc_enable
      })
  );

  cdc_bus #(.WIDTH(18 * LANES + 57)) i_status (
      .src_clk_i(link_clk_i),
      .src_rst_i(link_rst),
      .src_data_i({
        link_errors, link_lane_status, link_crc, link_crc_count, link_drops, link_aligned, link_up,
        link_displaying
      }),
      .dst_clk_i(sys_clk_i),
      .dst_rst_i(sys_link_down_q),
      .dst_data_o({
        sys_errors, sys_lane_status, sys_crc, sys_crc_count, sys_drops, sys_aligned, sys_up,
        sys_displaying
      })
  );

  edp_link #(.LANES(LANES), .USE_ROM(USE_ROM)) i_link (
      .clk_i         (link_clk_i),
      .rst_i         (link_rst),
      .active_i      (link_active),
      .announced_i   (link_pattern),
      .count_select_i(link_count_select),
      .error_reads_i (link_error_reads),
      .words_i       (link_words_i),
      .symbols_o     (link_symbols),
      .lane_status_o (link_lane_status),
      .errors_o      (link_errors),
      .aligned_o     (link_aligned),
      .up_o          (link_up),
      .drops_o       (link_drops)
  );

  edp_stream #(.LANES(LANES)) i_stream (
      .clk_i           (link_clk_i),
      .rst_i           (!link_up),
      .active_i        (link_active),
      .enhanced_i      (link_enhanced),
      .alternate_seed_i(link_alternate_seed),
      .unscrambled_i   (link_unscrambled),
      .crc_enable_i    (link_crc_enable),
      .symbols_i       (link_symbols),
      .pixel_valid_o,
      .pixel_o,
      .sof_o,
      .eol_o,
      .displayable_o   (link_displaying),
      .crc_o           (link_crc),
      .crc_count_o     (link_crc_count),
      .msa_valid_o,
      .msa_mvid_o,
      .msa_nvid_o,
      .msa_h_total_o,
      .msa_v_total_o,
      .msa_h_start_o,
      .msa_v_start_o,
      .msa_h_sync_o,
      .msa_v_sync_o,
      .msa_width_o,
      .msa_height_o,
      .msa_misc0_o
  );

  initial begin
    if (LANES != 1 && LANES != 2 && LANES != 4) $fatal(1, "edp_rx: LANES must be 1, 2 or 4");
  end
endmodule

`default_nettype wire
