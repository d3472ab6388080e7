// A template for putting your eDP receiver under test. Replace the instance with your own core.
//   make sim MODEL=B116HAN05 DUT="my_edp_rx.sv" TOP=my_edp_rx
module my_edp_rx #(
    parameter int LANES = 2  // 2 or 4
) (
    input  wire                sys_clk_i,        // 24 MHz
    input  wire                sys_rst_i,        // synchronous
    output wire                sys_busy_o,       // optional: while low, sys_clk_i stops, which saves time
    output wire [         7:0] sys_link_rate_o,  // DPCD 100; the transceiver locks only to this rate
    input  wire                timer_i,          // optional: 10 kHz
    input  wire                load_i,           // optional: the panel's EDID and DPCD, during reset
    input  wire [        10:0] load_address_i,
    input  wire [         7:0] load_data_i,
    input  wire                aux_i,
    output wire                aux_o,
    output wire                aux_enable_o,
    output wire                hpd_o,
    input  wire                link_clk_i,       // half the symbol rate
    input  wire                link_ready_i,     // optional: the transceiver is locked
    input  wire [20*LANES-1:0] link_words_i,     // unaligned; bit 0 of a lane is first on the wire
    output wire [   LANES-1:0] pixel_valid_o,    // fills from bit 0, the leftmost pixel
    output wire [24*LANES-1:0] pixel_o,          // {R, G, B}; 6-bit values are left-aligned
    output wire                sof_o,            // with a frame's first pixels
    output wire                eol_o,            // with a line's last pixels
    output wire                msa_valid_o,      // video is arriving, and the next three describe it
    output wire [        15:0] msa_width_o,
    output wire [        15:0] msa_height_o,
    output wire [         7:0] msa_misc0_o
);
  // verilator lint_off PINMISSING
  edp_rx #(.LANES(LANES)) i_core (
      .sys_clk_i, .sys_rst_i, .sys_busy_o, .sys_link_rate_o, .timer_i, .load_i, .load_address_i, .load_data_i,
      .aux_i, .aux_o, .aux_enable_o, .hpd_o, .link_clk_i, .link_ready_i, .link_words_i,
      .pixel_valid_o, .pixel_o, .sof_o, .eol_o, .msa_valid_o, .msa_width_o, .msa_height_o, .msa_misc0_o
  );
  // verilator lint_on PINMISSING
endmodule
