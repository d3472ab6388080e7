// HPD: rises a set time after reset, and falls for 0.7 ms to interrupt the source.
// Interrupts are kept 2 ms apart. tick_i pulses every 100 us. The reset is synchronous.
`default_nettype none

module edp_hpd (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire         tick_i,
    input  wire  [15:0] delay_ticks_i,
    input  wire         interrupt_i,
    output logic        ready_o,        // HPD has risen, so AUX must answer
    output logic        hpd_o
);
  localparam logic [15:0] PULSE_TICKS = 16'd7;
  localparam logic [15:0] SPACING_TICKS = 16'd20;

  logic [15:0] wait_q;
  logic pending_q;

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      wait_q <= delay_ticks_i;
      {ready_o, hpd_o, pending_q} <= '0;
    end else begin
      if (interrupt_i) pending_q <= 1'b1;
      if (tick_i) begin
        if (wait_q > 16'd1) begin
          wait_q <= wait_q - 16'd1;
        end else if (!hpd_o) begin
          {ready_o, hpd_o} <= 2'b11;
          wait_q <= SPACING_TICKS;
        end else if (pending_q) begin
          {hpd_o, pending_q} <= 2'b00;
          wait_q <= PULSE_TICKS;
        end
      end
    end
  end
endmodule

`default_nettype wire
