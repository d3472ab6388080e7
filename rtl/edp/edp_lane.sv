// One lane, from a transceiver's unaligned words to two decoded symbols a clock, with the lane's
// lock bits and error counter. The earlier symbol is in the low bits. An illegal code passes as data.
// Latency: four clocks. The reset is synchronous; hold a lane that is not in use in reset.
`default_nettype none

module edp_lane #(
    parameter bit USE_ROM = 1'b1
) (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire  [19:0] word_i,
    input  wire  [ 1:0] announced_i,     // DPCD 102 bits 1:0
    input  wire  [ 1:0] count_select_i,  // DPCD 102 bits 7:6: 0 both, 1 disparity, 2 illegal codes
    input  wire         clear_errors_i,
    output logic [17:0] symbols_o,
    output logic [ 2:0] status_o,        // {symbol lock, equalised, clock recovered}
    output logic [14:0] errors_o         // saturates
);
  logic [19:0] codes;
  logic [13:0] first, second;
  logic [1:0] illegal_q, disparity_q;
  logic comma, positive_q, alternating_q, silent_q, error_q, after_comma_q, tps2_q, tps3_q;

  edp_comma_aligner i_aligner (
      .clk_i,
      .rst_i,
      .search_i(!status_o[2]),
      .word_i,
      .codes_o (codes),
      .comma_o (comma)
  );
  edp_8b10b_decoder #(.USE_ROM(USE_ROM)) i_decoder (.clk_i, .codes_i(codes), .first_o(first), .second_o(second));

  edp_lane_lock i_lock (
      .clk_i,
      .rst_i,
      .announced_i,
      .alternating_i    (alternating_q),
      .silent_i         (silent_q),
      .comma_i          (comma),
      .error_i          (error_q),
      .tps2_i           (tps2_q),
      .tps3_i           (tps3_q),
      .clock_recovered_o(status_o[0]),
      .equalised_o      (status_o[1]),
      .symbol_lock_o    (status_o[2])
  );

  // Both take {positive, negative} flags, as the decoder gives them.
  function automatic disparity_after(input positive, input [1:0] leaves);
    disparity_after = leaves[1] || (positive && !leaves[0]);
  endfunction

  function automatic breaks_disparity(input positive, input [1:0] needs);
    breaks_disparity = positive ? needs[0] : needs[1];
  endfunction

  function automatic follows_comma(input after_comma, input [17:0] symbols, input [8:0] wanted);
    follows_comma = (after_comma && symbols[8:0] == wanted) || symbols == {wanted, edp_pkg::SYM_BS};
  endfunction

  function automatic [14:0] add_errors(input [14:0] count, input [1:0] bad);
    logic [15:0] sum;
    sum = 16'(count) + (bad == 2'b11 ? 16'd2 : 16'd1);
    add_errors = sum[15] ? 15'h7FFF : sum[14:0];
  endfunction

  wire [1:0] illegal = {second[9], first[9]};
  wire between = disparity_after(positive_q, first[13:12]);
  wire [1:0] counted = (count_select_i[0] ? 2'b00 : illegal_q) | (count_select_i[1] ? 2'b00 : disparity_q);

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      symbols_o  <= '0;
      errors_o   <= '0;
      positive_q <= 1'b0;
      silent_q   <= 1'b1;
    end else begin
      symbols_o <= {second[8:0], first[8:0]};
      alternating_q <= codes == 20'h55555 || codes == 20'hAAAAA;
      silent_q <= codes == '0 || codes == '1;

      illegal_q <= illegal;
      disparity_q <= ~illegal & {breaks_disparity(between, second[11:10]), breaks_disparity(positive_q, first[11:10])};
      positive_q <= disparity_after(between, second[13:12]);
      error_q <= (illegal_q | disparity_q) != 2'b00;

      if (announced_i[1]) begin
        after_comma_q <= symbols_o[17:9] == edp_pkg::SYM_BS;
        tps2_q <= follows_comma(after_comma_q, symbols_o, edp_pkg::SYM_D11_6);
        tps3_q <= follows_comma(after_comma_q, symbols_o, edp_pkg::SYM_BS);
      end else begin
        {after_comma_q, tps2_q, tps3_q} <= '0;
      end

      if (clear_errors_i) errors_o <= '0;
      else if (counted != 2'b00 && status_o[2]) errors_o <= add_errors(errors_o, counted);
    end
  end
endmodule

`default_nettype wire
