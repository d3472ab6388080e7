// AUX Manchester-II receiver.
//
// Each message's rate is measured from eight half-bits of its own preamble, so half-bits of 0.4 to
// 0.6 us and preambles as short as eight zeros are read. Anything but a well-formed STOP ends a
// message without stop_o. The reset is synchronous.
`default_nettype none

module edp_aux_rx #(
    parameter int CLOCK_KHZ = 24000
) (
    input  wire        clk_i,
    input  wire        rst_i,
    input  wire        aux_i,         // already synchronized
    output logic       start_o,       // SYNC END
    output logic       byte_valid_o,
    output logic [7:0] byte_o,
    output logic       stop_o,
    output wire        busy_o
);
  // The rate range, widened for jitter and sampling.
  localparam int SHORTEST_HALF = CLOCK_KHZ * 3 / 10000;
  localparam int LONGEST_HALF = CLOCK_KHZ * 3 / 4000;
  localparam int TIMER_W = $clog2(LONGEST_HALF * 8 + 1);

  typedef enum logic [2:0] {
    PREAMBLE,
    SYNC_HIGH,
    SYNC_LOW,
    DATA,
    STOP_HIGH,
    STOP_LOW
  } state_e;

  state_e state_q;
  logic [TIMER_W-1:0] timer_q;  // clocks since the last edge that counts; saturates
  logic [TIMER_W-1:0] sum_q, eight_halves_q;
  logic [2:0] halves_q, bits_q;
  logic level_q, measured_q;

  // Whether the timer has reached `quarters` quarter-bits at the measured rate.
  function automatic past(input [TIMER_W-1:0] timer, input [TIMER_W-1:0] eight_halves,
                          input [3:0] quarters);
    past = {timer, 4'd0} >= (TIMER_W + 4)'(eight_halves) * (TIMER_W + 4)'(quarters);
  endfunction

  wire toggled = aux_i != level_q;
  wire half_bit = timer_q >= TIMER_W'(SHORTEST_HALF) && timer_q <= TIMER_W'(LONGEST_HALF);
  assign busy_o = state_q != PREAMBLE || timer_q != '1;

  always_ff @(posedge clk_i) begin
    {start_o, byte_valid_o, stop_o} <= '0;
    level_q <= aux_i;
    if (timer_q != '1) timer_q <= timer_q + 1'b1;

    if (rst_i) begin
      state_q <= PREAMBLE;
      timer_q <= '1;
      {sum_q, halves_q, measured_q} <= '0;
    end else begin
      case (state_q)
        PREAMBLE:
        if (toggled) begin
          timer_q <= TIMER_W'(1);
          if (half_bit) begin
            halves_q <= halves_q + 3'd1;
            sum_q    <= halves_q == 3'd7 ? '0 : sum_q + timer_q;
            if (halves_q == 3'd7) {measured_q, eight_halves_q} <= {1'b1, sum_q + timer_q};
          end else begin
            {sum_q, halves_q, measured_q} <= '0;
          end
        end else if (measured_q && level_q && past(timer_q, eight_halves_q, 4'd7)) begin
          state_q <= SYNC_HIGH;
          {sum_q, halves_q, measured_q} <= '0;
        end

        SYNC_HIGH:
        if (toggled) begin
          state_q <= SYNC_LOW;
          timer_q <= TIMER_W'(1);
        end else if (past(timer_q, eight_halves_q, 4'd12)) state_q <= PREAMBLE;

        // The first bit's middle is five half-bits after the fall. Restarting the timer at three
        // stands in for the middle of a bit before it.
        SYNC_LOW:
        if (toggled) state_q <= PREAMBLE;
        else if (past(timer_q, eight_halves_q, 4'd6)) begin
          state_q <= DATA;
          timer_q <= TIMER_W'(1);
          bits_q  <= '0;
          start_o <= 1'b1;
        end

        // An edge within three quarters of a bit is on a bit boundary; a later one is a middle.
        DATA:
        if (toggled && past(timer_q, eight_halves_q, 4'd3)) begin
          timer_q      <= TIMER_W'(1);
          byte_o       <= {byte_o[6:0], level_q};
          bits_q       <= bits_q + 3'd1;
          byte_valid_o <= bits_q == 3'd7;
        end else if (past(timer_q, eight_halves_q, 4'd6)) begin
          if (aux_i && bits_q == '0) state_q <= STOP_HIGH;
          else state_q <= PREAMBLE;
        end

        STOP_HIGH:
        if (toggled && past(timer_q, eight_halves_q, 4'd8)) begin
          state_q <= STOP_LOW;
          timer_q <= TIMER_W'(1);
        end else if (toggled || past(timer_q, eight_halves_q, 4'd12)) state_q <= PREAMBLE;

        default:
        if (toggled) state_q <= PREAMBLE;
        else if (past(timer_q, eight_halves_q, 4'd6)) begin
          state_q <= PREAMBLE;
          stop_o  <= 1'b1;
        end
      endcase
    end
  end

  initial begin
    if (CLOCK_KHZ < 20000) $fatal(1, "edp_aux_rx needs a clock of at least 20 MHz");
  end
endmodule

`default_nettype wire
