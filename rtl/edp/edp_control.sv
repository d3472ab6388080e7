// Everything in the system clock's domain: AUX, DPCD, EDID and HPD, and from them the main link's
// configuration. The reset is synchronous. Link status comes already synchronized, for four lanes.
`default_nettype none

module edp_control #(
    parameter int CLOCK_KHZ = 24000
) (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire         tick_i,
    output wire         busy_o,
    input  wire         load_i,
    input  wire  [10:0] load_address_i,
    input  wire  [ 7:0] load_data_i,
    input  wire         aux_i,
    output wire         aux_o,
    output wire         aux_enable_o,
    output wire         hpd_o,
    // Link status
    input  wire  [11:0] lane_status_i,
    input  wire  [59:0] errors_i,
    input  wire         aligned_i,
    input  wire         up_i,
    input  wire  [ 1:0] drops_i,
    input  wire         displaying_i,
    input  wire  [47:0] crc_i,
    input  wire  [ 3:0] crc_count_i,
    // Link configuration
    output wire  [ 7:0] rate_o,
    output logic [ 3:0] active_o,
    output wire  [ 1:0] pattern_o,
    output wire  [ 1:0] count_select_o,
    output wire  [ 3:0] error_reads_o,
    output wire         enhanced_o,
    output wire         alternate_seed_o,
    output wire         unscrambled_o,
    output wire         crc_enable_o,
    // Display control
    output wire         self_test_o,
    output wire  [ 1:0] display_control_o,
    output wire  [ 1:0] brightness_mode_o,
    output wire  [15:0] brightness_o
);
  wire [19:0] address;
  wire [15:0] hpd_delay_ticks;
  wire [10:0] fixed_address;
  wire [ 9:0] edid_address;
  wire [7:0] rx_byte, tx_byte, write_data, read_data, stored_data;
  wire [7:0] max_rate, native_defers, i2c_defers, wake_ticks;
  wire [4:0] max_lanes, lanes;
  wire [3:0] i2c_burst;
  wire [2:0] edid_segments;
  wire rx_start, rx_byte_valid, rx_stop, rx_busy, tx_start, tx_more, tx_taken, tx_busy;
  wire read, write, writable, edid_selected, transaction_busy, ready, asleep;
  wire has_tps3, has_enhanced, trains_unasked, has_assr, enhanced, alternate_seed;
  wire aux_enables_light, aux_sets_brightness;
  logic [7:0] waking_q;
  logic [1:0] drops_q;
  logic up_q, asked_to_train_q, roused_q;

  assign busy_o = rx_busy || tx_busy || transaction_busy;
  assign enhanced_o = enhanced && has_enhanced;
  assign alternate_seed_o = alternate_seed && has_assr;

  wire known_rate = rate_o == 8'h06 || rate_o == 8'h0A || rate_o == 8'h14;
  wire usable = known_rate && rate_o <= max_rate && lanes <= max_lanes && !asleep
      && (asked_to_train_q || trains_unasked) && (pattern_o != edp_pkg::PATTERN_TPS3 || has_tps3);
  // A link that the source itself took down is no news to it.
  wire link_lost = up_q && (!up_i || drops_i != drops_q) && usable && pattern_o == edp_pkg::PATTERN_NONE;
  wire listening = ready && (!asleep || waking_q == '0);

  always_ff @(posedge clk_i) begin
    up_q     <= up_i;
    drops_q  <= drops_i;
    active_o <= !usable ? 4'h0 : lanes == 5'd4 ? 4'hF : lanes == 5'd2 ? 4'h3 : 4'(lanes == 5'd1);
    if (rst_i || asleep) asked_to_train_q <= 1'b0;
    else if (pattern_o != edp_pkg::PATTERN_NONE) asked_to_train_q <= 1'b1;

    // Asleep, AUX misses requests for a while after the first one stirs it.
    if (rst_i || !asleep) {roused_q, waking_q} <= {1'b0, wake_ticks};
    else if (rx_start) roused_q <= 1'b1;
    else if (roused_q && tick_i && waking_q != '0) waking_q <= waking_q - 8'd1;
  end

  edp_panel_data i_panel_data (
      .clk_i,
      .load_i,
      .load_address_i,
      .load_data_i,
      .read_address_i   (edid_selected ? 11'(edid_address) : fixed_address),
      .read_data_o      (stored_data),
      .max_rate_o       (max_rate),
      .max_lanes_o      (max_lanes),
      .has_tps3_o       (has_tps3),
      .has_enhanced_o   (has_enhanced),
      .trains_unasked_o (trains_unasked),
      .has_assr_o       (has_assr),
      .aux_enables_light_o  (aux_enables_light),
      .aux_sets_brightness_o(aux_sets_brightness),
      .hpd_delay_ticks_o(hpd_delay_ticks),
      .edid_segments_o  (edid_segments),
      .native_defers_o  (native_defers),
      .i2c_defers_o     (i2c_defers),
      .i2c_burst_o      (i2c_burst),
      .wake_ticks_o     (wake_ticks)
  );

  edp_hpd i_hpd (
      .clk_i,
      .rst_i,
      .tick_i,
      .delay_ticks_i(hpd_delay_ticks),
      .interrupt_i  (link_lost),
      .ready_o      (ready),
      .hpd_o
  );

  edp_aux_rx #(.CLOCK_KHZ(CLOCK_KHZ)) i_aux_rx (
      .clk_i,
      .rst_i       (rst_i || tx_busy),
      .aux_i,
      .start_o     (rx_start),
      .byte_valid_o(rx_byte_valid),
      .byte_o      (rx_byte),
      .stop_o      (rx_stop),
      .busy_o      (rx_busy)
  );

  edp_aux_tx #(.CLOCK_KHZ(CLOCK_KHZ)) i_aux_tx (
      .clk_i,
      .rst_i,
      .start_i(tx_start),
      .more_i (tx_more),
      .byte_i (tx_byte),
      .taken_o(tx_taken),
      .aux_o,
      .aux_enable_o,
      .busy_o (tx_busy)
  );

  edp_aux_transaction i_transaction (
      .clk_i,
      .rst_i,
      .edid_segments_i(edid_segments),
      .native_defers_i(native_defers),
      .i2c_defers_i   (i2c_defers),
      .i2c_burst_i    (i2c_burst),
      .rx_start_i     (rx_start),
      .rx_byte_valid_i(rx_byte_valid),
      .rx_byte_i      (rx_byte),
      .rx_stop_i      (rx_stop && listening),
      .tx_start_o     (tx_start),
      .tx_more_o      (tx_more),
      .tx_byte_o      (tx_byte),
      .tx_taken_i     (tx_taken),
      .address_o      (address),
      .read_o         (read),
      .write_o        (write),
      .write_data_o   (write_data),
      .writable_i     (writable),
      .read_data_i    (read_data),
      .edid_selected_o(edid_selected),
      .edid_address_o (edid_address),
      .edid_data_i    (stored_data),
      .busy_o         (transaction_busy)
  );

  edp_dpcd i_dpcd (
      .clk_i,
      .rst_i,
      .address_i       (address),
      .read_i          (read),
      .write_i         (write),
      .write_data_i    (write_data),
      .writable_o      (writable),
      .read_data_o     (read_data),
      .fixed_address_o (fixed_address),
      .fixed_data_i    (stored_data),
      .max_rate_i      (max_rate),
      .max_lanes_i     (max_lanes),
      .aux_enables_light_i  (aux_enables_light),
      .aux_sets_brightness_i(aux_sets_brightness),
      .lane_status_i,
      .errors_i,
      .aligned_i,
      .link_lost_i     (link_lost),
      .displaying_i,
      .crc_i,
      .crc_count_i,
      .rate_o,
      .lanes_o         (lanes),
      .enhanced_o      (enhanced),
      .pattern_o,
      .unscrambled_o,
      .count_select_o,
      .alternate_seed_o(alternate_seed),
      .crc_enable_o,
      .asleep_o        (asleep),
      .self_test_o,
      .display_control_o,
      .brightness_mode_o,
      .brightness_o,
      .error_reads_o
  );
endmodule

`default_nettype wire
