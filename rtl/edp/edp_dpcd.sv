// The DPCD's registers. An address that is not implemented reads as zero and refuses writes.
// Status comes already synchronized, for four lanes. The reset is synchronous.
`default_nettype none

module edp_dpcd (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire  [19:0] address_i,
    input  wire         read_i,
    input  wire         write_i,
    input  wire  [ 7:0] write_data_i,
    output wire         writable_o,
    output logic [ 7:0] read_data_o,
    // The read-only pages, in edp_panel_data
    output wire  [10:0] fixed_address_o,
    input  wire  [ 7:0] fixed_data_i,
    input  wire  [ 7:0] max_rate_i,
    input  wire  [ 4:0] max_lanes_i,
    input  wire         aux_enables_light_i,
    input  wire         aux_sets_brightness_i,
    // Status
    input  wire  [11:0] lane_status_i,
    input  wire  [59:0] errors_i,
    input  wire         aligned_i,
    input  wire         link_lost_i,
    input  wire         displaying_i,
    input  wire  [47:0] crc_i,
    input  wire  [ 3:0] crc_count_i,
    // Configuration
    output logic [ 7:0] rate_o,
    output wire  [ 4:0] lanes_o,
    output wire         enhanced_o,
    output wire  [ 1:0] pattern_o,
    output wire         unscrambled_o,
    output wire  [ 1:0] count_select_o,
    output wire         alternate_seed_o,
    output logic        crc_enable_o,
    output logic        asleep_o,
    output logic [ 3:0] error_reads_o,
    // Display control
    output wire         self_test_o,
    output logic [ 1:0] display_control_o,
    output logic [ 1:0] brightness_mode_o,
    output logic [15:0] brightness_o
);
  logic [7:0] lane_count_q, training_q, downspread_q, coding_q, i2c_speed_q, edp_config_q;
  logic [31:0] drive_q;
  logic [23:0] source_oui_q;
  logic [47:0] crc_q;
  logic [59:0] errors_q;
  logic [12:0] last_status_q;
  logic status_updated_q;

  assign {enhanced_o, lanes_o} = {lane_count_q[7], lane_count_q[4:0]};
  assign {count_select_o, unscrambled_o, pattern_o} = {training_q[7:5], training_q[1:0]};
  assign alternate_seed_o = edp_config_q[0];
  assign self_test_o = edp_config_q[7];

  wire [15:0] page = address_i[19:4];
  wire [3:0] index = address_i[3:0];
  assign fixed_address_o = 11'(index) | (page == 16'h000 ? edp_pkg::LOAD_DPCD_000
                         : page == 16'h040 ? edp_pkg::LOAD_DPCD_400 : edp_pkg::LOAD_DPCD_700);
  assign writable_o = (page == 16'h010 && index <= 4'hA) || (page == 16'h030 && index <= 4'h2)
      || address_i == 20'h201 || address_i == 20'h260 || address_i == 20'h261
      || address_i == 20'h270 || address_i == 20'h600
      || (address_i == 20'h720 && aux_enables_light_i)
      || (page == 16'h072 && index != '0 && index <= 4'h3 && aux_sets_brightness_i);

  // {pre-emphasis, swing} to ask for: a step up from what the source wrote, while the lane fails.
  // Clock recovery wants amplitude. Equalisation wants pre-emphasis, whose level 3 is optional.
  function automatic [3:0] request(input [1:0] pattern, input [1:0] status, input [1:0] swing,
                                   input [1:0] emphasis);
    logic room;
    room = 3'(swing) + 3'(emphasis) < 3'd3;
    request = {emphasis, swing};
    if (pattern == edp_pkg::PATTERN_TPS1) begin
      if (!status[0] && swing != 2'd3) request = {room ? emphasis : 2'd2 - swing, swing + 2'd1};
    end else if (pattern != edp_pkg::PATTERN_NONE && !status[1] && room) begin
      request = emphasis < 2'd2 ? {emphasis + 2'd1, swing} : {emphasis, swing + 2'd1};
    end
  endfunction

  wire [15:0] requests, statuses;
  wire [63:0] error_counts;
  for (genvar lane = 0; lane < 4; lane++) begin : g_lane
    wire [2:0] status = lane_status_i[3*lane+:3];
    assign statuses[4*lane+:4] = {1'b0, status};
    assign error_counts[16*lane+:16] = {status[2], errors_q[15*lane+:15]};
    assign requests[4*lane+:4] = 5'(lane) >= lanes_o ? 4'd0
        : request(pattern_o, status[1:0], drive_q[8*lane+:2], drive_q[8*lane+3+:2]);
  end

  always_ff @(posedge clk_i) begin
    case (page)
      16'h000, 16'h040, 16'h070: read_data_o <= fixed_data_i;
      16'h010:
      read_data_o <= 8'({edp_config_q, i2c_speed_q, coding_q, downspread_q, drive_q, training_q,
                         lane_count_q, rate_o} >> {index, 3'd0});
      16'h020:
      read_data_o <= 8'({requests, 7'd0, displaying_i, status_updated_q, 6'd0, aligned_i, statuses,
                         8'h00, 8'h01} >> {index, 3'd0});
      16'h021: read_data_o <= 8'(error_counts >> {index, 3'd0});
      16'h024:
      read_data_o <= 8'({4'h2, crc_count_i, crc_q[15:0], crc_q[31:16], crc_q[47:32]} >> {index, 3'd0});
      16'h027: read_data_o <= 8'(index == '0 && crc_enable_o);
      16'h030: read_data_o <= 8'(source_oui_q >> {index, 3'd0});
      16'h060: read_data_o <= index != '0 ? 8'd0 : asleep_o ? 8'd2 : 8'd1;
      16'h072:
      read_data_o <= 8'({brightness_o[7:0], brightness_o[15:8], 6'd0, brightness_mode_o, 6'd0,
                         display_control_o} >> {index, 3'd0});
      default: read_data_o <= '0;
    endcase
  end

  // A value of several bytes stands still once its first byte is on its way.
  always_ff @(posedge clk_i) begin
    if (page != 16'h024 || index == '0) crc_q <= crc_i;
    if (page != 16'h021 || !index[0]) errors_q <= errors_i;
  end

  always_ff @(posedge clk_i) begin
    last_status_q <= {aligned_i, lane_status_i};
    if (rst_i) begin
      // A source that trains without AUX finds the panel's widest and fastest link.
      rate_o       <= max_rate_i;
      lane_count_q <= 8'(max_lanes_i);
      coding_q     <= 8'h01;
      {training_q, drive_q, downspread_q, i2c_speed_q, edp_config_q, source_oui_q} <= '0;
      {crc_enable_o, asleep_o, error_reads_o, status_updated_q} <= '0;
      {display_control_o, brightness_mode_o, brightness_o} <= '0;
    end else begin
      if (read_i && address_i == 20'h204) status_updated_q <= 1'b0;
      if (link_lost_i || last_status_q != {aligned_i, lane_status_i}) status_updated_q <= 1'b1;
      if (read_i && page == 16'h021 && !index[3] && index[0])
        error_reads_o <= error_reads_o ^ (4'd1 << index[2:1]);
      if (write_i) begin
        case (address_i)
          20'h100: rate_o <= write_data_i;
          20'h101: lane_count_q <= write_data_i;
          20'h102: training_q <= write_data_i;
          20'h103: drive_q[7:0] <= write_data_i;
          20'h104: drive_q[15:8] <= write_data_i;
          20'h105: drive_q[23:16] <= write_data_i;
          20'h106: drive_q[31:24] <= write_data_i;
          20'h107: downspread_q <= write_data_i;
          20'h108: coding_q <= write_data_i;
          20'h109: i2c_speed_q <= write_data_i;
          20'h10A: edp_config_q <= write_data_i;
          20'h270: crc_enable_o <= write_data_i[0];
          20'h300: source_oui_q[7:0] <= write_data_i;
          20'h301: source_oui_q[15:8] <= write_data_i;
          20'h302: source_oui_q[23:16] <= write_data_i;
          20'h600: asleep_o <= write_data_i[1:0] == 2'd2;
          20'h720: display_control_o <= write_data_i[1:0];
          20'h721: brightness_mode_o <= write_data_i[1:0];
          20'h722: brightness_o[15:8] <= write_data_i;
          20'h723: brightness_o[7:0] <= write_data_i;
          default: ;
        endcase
      end
    end
  end
endmodule

`default_nettype wire
