// Takes the majority of the four copies of VB-ID that follow each BS: one on each of four lanes, two
// on each of two, or four on one. A tie keeps the last value. The reset is synchronous.
`default_nettype none

module edp_vbid #(
    parameter int LANES = 4
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire  [   LANES-1:0] active_i,
    input  wire                 blanking_start_i,
    input  wire  [         1:0] after_bs_i,
    input  wire  [16*LANES-1:0] bytes_i,
    output logic                updated_o,
    output logic                vertical_blanking_o,
    output logic                no_video_o
);
  localparam int BIT_VERTICAL_BLANKING = 0;
  localparam int BIT_NO_VIDEO = 3;

  logic [9:0] copies_q;  // bit n: the byte n places ahead is a VB-ID
  logic [3:0] blanking_votes_q, no_video_votes_q;
  logic voting_q;

  wire [2:0] lane_count = edp_pkg::lane_count(4'(active_i));
  wire [9:0] all_copies = lane_count == 3'd4 ? 10'b1 : lane_count == 3'd2 ? 10'b1001 : 10'b1001001001;
  wire [9:0] copies = blanking_start_i ? all_copies : copies_q;

  function automatic [3:0] add_votes(input [3:0] votes, input [LANES-1:0] active,
                                     input [16*LANES-1:0] lanes, input later, input int position);
    add_votes = votes;
    for (int lane = 0; lane < LANES; lane++) begin
      if (active[lane])
        add_votes = {add_votes[2:0], later ? lanes[16*lane+8+position] : lanes[16*lane+position]};
    end
  endfunction

  function automatic majority(input [3:0] votes, input previous);
    case (votes)
      4'b1111, 4'b1110, 4'b1101, 4'b1011, 4'b0111: majority = 1'b1;
      4'b0000, 4'b0001, 4'b0010, 4'b0100, 4'b1000: majority = 1'b0;
      default: majority = previous;
    endcase
  endfunction

  wire in_first = after_bs_i[0] && copies[0];
  wire in_second = after_bs_i[1] && (after_bs_i[0] ? copies[1] : copies[0]);

  always_ff @(posedge clk_i) begin
    updated_o <= 1'b0;
    if (rst_i) begin
      copies_q            <= '0;
      voting_q            <= 1'b0;
      vertical_blanking_o <= 1'b0;
      no_video_o          <= 1'b1;
    end else if (copies != '0) begin
      copies_q <= after_bs_i == 2'b11 ? copies >> 2 : after_bs_i != 2'b00 ? copies >> 1 : copies;
      voting_q <= 1'b1;
      if (in_first || in_second) begin
        blanking_votes_q <= add_votes(blanking_votes_q, active_i, bytes_i, in_second, BIT_VERTICAL_BLANKING);
        no_video_votes_q <= add_votes(no_video_votes_q, active_i, bytes_i, in_second, BIT_NO_VIDEO);
      end
    end else if (voting_q) begin
      voting_q            <= 1'b0;
      updated_o           <= 1'b1;
      vertical_blanking_o <= majority(blanking_votes_q, vertical_blanking_o);
      no_video_o          <= majority(no_video_votes_q, no_video_o);
    end
  end
endmodule

`default_nettype wire
