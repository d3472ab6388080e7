// What makes the receiver a particular panel: its EDID, read-only DPCD pages and options.
// They are written through the load port, and no reset clears them. Reads take one clock.
`default_nettype none

module edp_panel_data (
    input  wire         clk_i,
    input  wire         load_i,
    input  wire  [10:0] load_address_i,
    input  wire  [ 7:0] load_data_i,
    input  wire  [10:0] read_address_i,
    output logic [ 7:0] read_data_o,
    // Capabilities that the logic obeys
    output logic [ 7:0] max_rate_o,
    output logic [ 4:0] max_lanes_o,
    output logic        has_tps3_o,
    output logic        has_enhanced_o,
    output logic        trains_unasked_o,
    output logic        has_assr_o,
    output logic        aux_enables_light_o,
    output logic        aux_sets_brightness_o,
    // Options
    output logic [15:0] hpd_delay_ticks_o,
    output logic [ 2:0] edid_segments_o,
    output logic [ 7:0] native_defers_o,
    output logic [ 7:0] i2c_defers_o,
    output logic [ 3:0] i2c_burst_o,
    output logic [ 7:0] wake_ticks_o
);
  logic [7:0] memory_q[32'(edp_pkg::LOAD_OPTIONS)];

  always_ff @(posedge clk_i) begin
    if (load_i && load_address_i < edp_pkg::LOAD_OPTIONS) memory_q[load_address_i] <= load_data_i;
    read_data_o <= memory_q[read_address_i];
  end

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      case (load_address_i)
        edp_pkg::LOAD_DPCD_000 + 11'h1: max_rate_o <= load_data_i;
        edp_pkg::LOAD_DPCD_000 + 11'h2:
        {has_enhanced_o, has_tps3_o, max_lanes_o} <= {load_data_i[7:6], load_data_i[4:0]};
        edp_pkg::LOAD_DPCD_000 + 11'h3: trains_unasked_o <= load_data_i[6];
        edp_pkg::LOAD_DPCD_000 + 11'hD: has_assr_o <= load_data_i[0];
        edp_pkg::LOAD_DPCD_700 + 11'h1: aux_enables_light_o <= load_data_i[2];
        edp_pkg::LOAD_DPCD_700 + 11'h2: aux_sets_brightness_o <= load_data_i[1];
        edp_pkg::LOAD_OPTIONS + 11'd0: hpd_delay_ticks_o[7:0] <= load_data_i;
        edp_pkg::LOAD_OPTIONS + 11'd1: hpd_delay_ticks_o[15:8] <= load_data_i;
        edp_pkg::LOAD_OPTIONS + 11'd2: edid_segments_o <= load_data_i[2:0];
        edp_pkg::LOAD_OPTIONS + 11'd3: native_defers_o <= load_data_i;
        edp_pkg::LOAD_OPTIONS + 11'd4: i2c_defers_o <= load_data_i;
        edp_pkg::LOAD_OPTIONS + 11'd5: i2c_burst_o <= load_data_i[3:0];
        edp_pkg::LOAD_OPTIONS + 11'd6: wake_ticks_o <= load_data_i;
        default: ;
      endcase
    end
  end
endmodule

`default_nettype wire
