// The cores have more outputs than the package has pins. These keep every one in use, behind a
// register as in a real design, and fold them onto a few pins.
`default_nettype none
// verilator lint_off DECLFILENAME

module fold #(parameter int WIDTH = 4) (
    input  wire                    clk_i,
    input  wire  [      WIDTH-1:0] bits_i,
    output logic [(WIDTH+3)/4-1:0] pins_o
);
  wire [(WIDTH+3)/4*4-1:0] padded = ((WIDTH + 3) / 4 * 4)'(bits_i);
  always_ff @(posedge clk_i) for (int n = 0; n < (WIDTH + 3) / 4; n++) pins_o[n] <= ^padded[4*n+:4];
endmodule

module lvds_pins (
    input  wire        clk_i,
    input  wire [74:0] pins_i,
    output wire [56:0] pins_o
);
  logic [74:0] in_q;
  wire [225:0] out;

  always_ff @(posedge clk_i) in_q <= pins_i;
  lvds_word_rx i_rx (
      .clk_i, .rst_i(in_q[74]), .mapping_i(in_q[73:72]), .mirror_i(in_q[71]), .dual_i(in_q[70]), .words_i(in_q[69:0]),
      .aligned_o(out[55:0]), .pixel_o(out[103:56]), .crc_o(out[151:104]), .h_active_o(out[167:152]),
      .h_total_o(out[183:168]), .v_active_o(out[199:184]), .v_total_o(out[215:200]), .crc_count_o(out[219:216]),
      .pixel_valid_o(out[221:220]), .locked_o(out[222]), .sof_o(out[223]), .eol_o(out[224]), .eof_o(out[225])
  );
  fold #(226) i_fold (.clk_i, .bits_i(out), .pins_o);
endmodule

module edp_pins (
    input  wire        sys_clk_i,
    input  wire        link_clk_i,
    input  wire [23:0] sys_pins_i,
    input  wire [39:0] link_pins_i,
    output wire [ 8:0] sys_pins_o,
    output wire [59:0] link_pins_o
);
  logic [23:0] sys_q;
  logic [39:0] link_q;
  wire [32:0] sys;
  wire [236:0] link;

  always_ff @(posedge sys_clk_i) sys_q <= sys_pins_i;
  always_ff @(posedge link_clk_i) link_q <= link_pins_i;
  edp_rx #(.LANES(2)) i_rx (
      .sys_clk_i, .sys_rst_i(sys_q[23]), .timer_i(sys_q[22]), .aux_i(sys_q[21]), .link_ready_i(sys_q[20]),
      .load_i(sys_q[19]), .load_address_i(sys_q[18:8]), .load_data_i(sys_q[7:0]), .sys_brightness_o(sys[15:0]),
      .sys_link_rate_o(sys[23:16]), .sys_display_control_o(sys[25:24]), .sys_brightness_mode_o(sys[27:26]),
      .sys_self_test_o(sys[28]), .sys_busy_o(sys[29]), .aux_o(sys[30]), .aux_enable_o(sys[31]), .hpd_o(sys[32]),
      .link_clk_i, .link_words_i(link_q), .pixel_o(link[47:0]), .msa_mvid_o(link[71:48]), .msa_nvid_o(link[95:72]),
      .msa_h_total_o(link[111:96]), .msa_v_total_o(link[127:112]), .msa_h_start_o(link[143:128]),
      .msa_v_start_o(link[159:144]), .msa_h_sync_o(link[175:160]), .msa_v_sync_o(link[191:176]),
      .msa_width_o(link[207:192]), .msa_height_o(link[223:208]), .msa_misc0_o(link[231:224]),
      .pixel_valid_o(link[233:232]), .sof_o(link[234]), .eol_o(link[235]), .msa_valid_o(link[236])
  );
  fold #(33) i_sys_fold (.clk_i(sys_clk_i), .bits_i(sys), .pins_o(sys_pins_o));
  fold #(237) i_link_fold (.clk_i(link_clk_i), .bits_i(link), .pins_o(link_pins_o));
endmodule

// verilator lint_on DECLFILENAME
`default_nettype wire
