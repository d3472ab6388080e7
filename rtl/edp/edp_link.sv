// The main link's lower layer: every lane decoded, locked and lined up with the others.
// The reset is synchronous.
`default_nettype none

module edp_link #(
    parameter int LANES = 4,
    parameter bit USE_ROM = 1'b1
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire  [   LANES-1:0] active_i,
    input  wire  [         1:0] announced_i,
    input  wire  [         1:0] count_select_i,
    input  wire  [   LANES-1:0] error_reads_i,   // a bit toggles when its lane's counter is read
    input  wire  [20*LANES-1:0] words_i,
    output wire  [18*LANES-1:0] symbols_o,
    output wire  [ 3*LANES-1:0] lane_status_o,
    output wire  [15*LANES-1:0] errors_o,
    output wire                 aligned_o,
    output logic                up_o,            // every active lane is equalised, and all are aligned
    output logic [         1:0] drops_o          // counts falls of up_o, so a slower clock misses none
);
  wire [18*LANES-1:0] skewed;
  wire [LANES-1:0] locked, equalised;
  logic [LANES-1:0] error_reads_q;
  logic all_locked_q;

  for (genvar lane = 0; lane < LANES; lane++) begin : g_lane
    wire [2:0] status;
    edp_lane #(.USE_ROM(USE_ROM)) i_lane (
        .clk_i,
        .rst_i         (rst_i || !active_i[lane]),
        .word_i        (words_i[20*lane+:20]),
        .announced_i,
        .count_select_i,
        .clear_errors_i(error_reads_i[lane] != error_reads_q[lane]),
        .symbols_o     (skewed[18*lane+:18]),
        .status_o      (status),
        .errors_o      (errors_o[15*lane+:15])
    );
    assign lane_status_o[3*lane+:3] = status;
    assign {locked[lane], equalised[lane]} = status[2:1];
  end

  edp_deskew #(.LANES(LANES)) i_deskew (
      .clk_i,
      .rst_i    (!all_locked_q),
      .active_i,
      .symbols_i(skewed),
      .symbols_o,
      .aligned_o
  );

  // aligned_o falls two clocks after the last lane goes out of use.
  wire up = all_locked_q && aligned_o && equalised == active_i;

  always_ff @(posedge clk_i) begin
    error_reads_q <= error_reads_i;
    if (rst_i) begin
      all_locked_q <= 1'b0;
      up_o         <= 1'b0;
      drops_o      <= '0;
    end else begin
      all_locked_q <= active_i[0] && locked == active_i;
      up_o         <= up;
      if (up_o && !up) drops_o <= drops_o + 2'd1;
    end
  end
endmodule

`default_nettype wire
