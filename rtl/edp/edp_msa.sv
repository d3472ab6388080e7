// Collects the main stream attributes from the unpacker's words, three to a column.
//
// The MSA has no parity, so the fields that steer pixels (width, height and MISC0) are filtered: the
// first MSA of a stream is believed, and after that a change must arrive twice. The other outputs
// follow the latest MSA. The reset is synchronous; assert it between streams.
`default_nettype none

module edp_msa #(
    parameter int LANES = 4
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire  [   LANES-1:0] active_i,
    input  wire                 start_i,
    input  wire                 word_valid_i,
    input  wire  [24*LANES-1:0] words_i,
    output logic                valid_o,
    output logic [        23:0] mvid_o,
    output logic [        23:0] nvid_o,
    output logic [        15:0] h_total_o,
    output logic [        15:0] v_total_o,
    output logic [        15:0] h_start_o,
    output logic [        15:0] v_start_o,
    output logic [        15:0] h_sync_o,
    output logic [        15:0] v_sync_o,
    output logic [        15:0] width_o,
    output logic [        15:0] height_o,
    output logic [         7:0] misc0_o
);
  localparam int LANE_1 = LANES > 1 ? 1 : 0;
  localparam int LANE_2 = LANES > 2 ? 2 : 0;
  localparam int LANE_3 = LANES - 1;

  logic [3:0] columns_q;  // those now arriving: bit 0 is A, bit 3 is D
  logic [1:0] third_q;
  logic [15:0] width_q, height_q;
  logic [7:0] misc0_q;
  logic changed_q, finished_q;

  wire four_lanes = LANES > 2 && active_i[LANE_2];
  wire one_lane = active_i == LANES'(1);

  function automatic [23:0] word_on(input [24*LANES-1:0] words, input int lane);
    word_on = words[24*lane+:24];
  endfunction

  wire [23:0] a = word_on(words_i, 0);
  wire [23:0] b = one_lane ? a : word_on(words_i, LANE_1);
  wire [23:0] c = four_lanes ? word_on(words_i, LANE_2) : a;
  wire [23:0] d = four_lanes ? word_on(words_i, LANE_3) : b;

  always_ff @(posedge clk_i) begin
    finished_q <= 1'b0;
    if (rst_i) begin
      valid_o   <= 1'b0;
      columns_q <= '0;
    end else if (start_i) begin
      columns_q <= four_lanes ? 4'b1111 : one_lane ? 4'b0001 : 4'b0011;
      third_q   <= '0;
      changed_q <= 1'b0;
    end else if (word_valid_i) begin
      third_q <= third_q + 2'd1;
      case (third_q)
        2'd0: if (columns_q[0]) mvid_o <= a;
        2'd1: begin
          if (columns_q[0]) {h_total_o, v_total_o[15:8]} <= a;
          if (columns_q[1]) {h_start_o, v_start_o[15:8]} <= b;
          if (columns_q[2]) {width_q, height_q[15:8]} <= c;
          if (columns_q[3]) nvid_o <= d;
          if (columns_q[2] && {width_q, height_q[15:8]} != c) changed_q <= 1'b1;
        end
        default: begin
          if (columns_q[0]) {v_total_o[7:0], h_sync_o} <= a;
          if (columns_q[1]) {v_start_o[7:0], v_sync_o} <= b;
          if (columns_q[2]) height_q[7:0] <= c[23:16];
          if (columns_q[3]) misc0_q <= d[23:16];
          if (columns_q[2] && height_q[7:0] != c[23:16]) changed_q <= 1'b1;
          if (columns_q[3] && misc0_q != d[23:16]) changed_q <= 1'b1;
          third_q    <= '0;
          finished_q <= columns_q[3];
          columns_q  <= four_lanes ? 4'b0000 : one_lane ? columns_q << 1 : columns_q << 2;
        end
      endcase
    end else if (finished_q && !(valid_o && changed_q)) begin
      valid_o  <= 1'b1;
      width_o  <= width_q;
      height_o <= height_q;
      misc0_o  <= misc0_q;
    end
  end
endmodule

`default_nettype wire
