// Lines the lanes up, symbol for symbol.
//
// The source delays lane n by 2n symbols. That is undone first, because TPS2 repeats every ten
// symbols and the nearest comma may be the wrong one. Up to four symbols of channel skew remain.
// They are measured at every marker, the first K28.5 or SR of a burst, so the lanes realign in
// normal traffic as well as in training. Three failed markers in a row clear aligned_o.
// The reset is synchronous.
`default_nettype none

module edp_deskew #(
    parameter int LANES = 4
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire  [   LANES-1:0] active_i,
    input  wire  [18*LANES-1:0] symbols_i,
    output wire  [18*LANES-1:0] symbols_o,
    output logic                aligned_o
);
  wire [LANES-1:0] newest, fresh, within_four, within_five, unchanged;
  logic [1:0] strikes_q;
  logic waiting_q, gathered_q, steady_q, begun_q, overdue_q;

  // The lane whose marker came last needs no delay; its marker is in this clock's first or second slot.
  wire ends_clock = |(newest & active_i);
  wire gathered = |(fresh & active_i) && &((ends_clock ? within_four : within_five) | ~active_i);

  function automatic is_marker(input [8:0] symbol);
    is_marker = symbol == edp_pkg::SYM_BS || symbol == edp_pkg::SYM_SR;
  endfunction

  for (genvar lane = 0; lane < LANES; lane++) begin : g_lane
    localparam int LEAD_CLOCKS = LANES - 1 - lane;
    wire  [17:0] nominal;
    logic [53:0] history_q;  // six symbols, the newest on top
    logic [17:0] symbols_q;
    logic [2:0] age_q, delay_q;  // in symbols; the age saturates

    if (LEAD_CLOCKS == 0) begin : g_last
      assign nominal = symbols_i[18*lane+:18];
    end else begin : g_early
      logic [18*LEAD_CLOCKS-1:0] lead_q;
      always_ff @(posedge clk_i) begin
        if (active_i[lane]) lead_q <= (18 * LEAD_CLOCKS)'({symbols_i[18*lane+:18], lead_q} >> 18);
      end
      assign nominal = lead_q[17:0];
    end

    wire [2:0] measured = age_q - 3'(!ends_clock);
    assign newest[lane] = age_q == 3'd0;
    assign fresh[lane] = age_q <= 3'd1;
    assign within_four[lane] = age_q <= 3'd4;
    assign within_five[lane] = age_q <= 3'd5;
    assign unchanged[lane] = measured == delay_q;
    assign symbols_o[18*lane+:18] = symbols_q;

    always_ff @(posedge clk_i) begin
      if (rst_i || !active_i[lane]) begin
        age_q     <= 3'd7;
        delay_q   <= '0;
        symbols_q <= '0;
      end else begin
        history_q <= {nominal, history_q[53:18]};
        case (delay_q)
          3'd0:    symbols_q <= history_q[53:36];
          3'd1:    symbols_q <= history_q[44:27];
          3'd2:    symbols_q <= history_q[35:18];
          3'd3:    symbols_q <= history_q[26:9];
          default: symbols_q <= history_q[17:0];
        endcase

        if (age_q[2] && is_marker(nominal[8:0])) age_q <= 3'd1;
        else if (age_q[2] && is_marker(nominal[17:9])) age_q <= 3'd0;
        else age_q <= age_q >= 3'd5 ? 3'd7 : age_q + 3'd2;
        if (gathered) delay_q <= measured;
      end
    end
  end

  // A marker is judged a clock after it is measured, since the two together are too slow for an iCE40.
  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {aligned_o, strikes_q, waiting_q, gathered_q, begun_q} <= '0;
    end else begin
      {gathered_q, begun_q, overdue_q} <= {gathered, fresh[0], !within_five[0]};
      steady_q <= &(unchanged | ~active_i);
      if (gathered_q && steady_q) begin
        {aligned_o, strikes_q, waiting_q} <= 4'b1000;
      end else if (gathered_q || (waiting_q && overdue_q)) begin
        if (strikes_q == 2'd2) aligned_o <= 1'b0;
        else strikes_q <= strikes_q + 2'd1;
        waiting_q <= 1'b0;
      end else if (begun_q) begin
        waiting_q <= 1'b1;
      end
    end
  end
endmodule

`default_nettype wire
