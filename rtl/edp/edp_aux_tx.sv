// AUX Manchester-II transmitter at 1 Mb/s: a turnaround gap, 28 zeros, SYNC END, the bytes, STOP.
//
// start_i begins a message of at least one byte. byte_i is taken when taken_o pulses, 8 us apart,
// and the message goes on while more_i is high. The reset is synchronous.
`default_nettype none

module edp_aux_tx #(
    parameter int CLOCK_KHZ = 24000
) (
    input  wire        clk_i,
    input  wire        rst_i,
    input  wire        start_i,
    input  wire        more_i,
    input  wire  [7:0] byte_i,
    output logic       taken_o,
    output logic       aux_o,
    output logic       aux_enable_o,
    output wire        busy_o
);
  localparam int HALF_CLOCKS = (CLOCK_KHZ + 1000) / 2000;
  localparam int DIVIDER_W = $clog2(HALF_CLOCKS);
  localparam logic [5:0] GAP_HALVES = 6'd20;
  localparam logic [5:0] PREAMBLE_HALVES = 6'd56;

  typedef enum logic [2:0] {
    IDLE,
    GAP,
    PREAMBLE,
    SYNC_END,
    DATA,
    STOP,
    RELEASE
  } state_e;

  state_e state_q;
  logic [DIVIDER_W-1:0] divider_q;
  logic [5:0] half_q;
  logic [7:0] byte_q;

  assign busy_o = state_q != IDLE;

  always_ff @(posedge clk_i) begin
    taken_o <= 1'b0;
    if (rst_i) begin
      state_q <= IDLE;
      {aux_o, aux_enable_o} <= '0;
    end else if (state_q == IDLE) begin
      divider_q <= '0;
      half_q    <= '0;
      if (start_i) state_q <= GAP;
    end else if (divider_q != DIVIDER_W'(HALF_CLOCKS - 1)) begin
      divider_q <= divider_q + 1'b1;
    end else begin
      divider_q <= '0;
      half_q    <= half_q + 6'd1;
      case (state_q)
        GAP:
        if (half_q == GAP_HALVES - 6'd1) begin
          state_q <= PREAMBLE;
          half_q  <= '0;
        end
        PREAMBLE: begin
          {aux_o, aux_enable_o} <= {half_q[0], 1'b1};
          if (half_q == PREAMBLE_HALVES - 6'd1) begin
            state_q <= SYNC_END;
            half_q  <= '0;
          end
        end
        SYNC_END, DATA: begin
          aux_o <= state_q == DATA ? byte_q[7] ^ half_q[0] : !half_q[2];
          if (half_q[0]) byte_q <= byte_q << 1;
          if (half_q == (state_q == DATA ? 6'd15 : 6'd7)) begin
            half_q  <= '0;
            byte_q  <= byte_i;
            taken_o <= more_i;
            if (more_i) state_q <= DATA;
            else state_q <= STOP;
          end
        end
        STOP: begin
          aux_o <= !half_q[2];
          if (half_q == 6'd7) state_q <= RELEASE;
        end
        default: begin
          aux_enable_o <= 1'b0;
          state_q      <= IDLE;
        end
      endcase
    end
  end
endmodule

`default_nettype wire
