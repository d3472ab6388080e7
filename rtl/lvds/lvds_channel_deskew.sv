// Lines up two channels that are up to three clocks apart, by where DE rises on each.
// The skew is learnt from every line and applies to that line already. Latency: five clocks.
`default_nettype none

module lvds_channel_deskew (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire         odd_de_i,
    input  wire  [23:0] odd_pixel_i,
    input  wire         even_de_i,
    input  wire  [23:0] even_pixel_i,
    output logic        de_o,
    output logic [47:0] pixels_o       // the odd channel's pixel, the left one, in the low bits
);
  localparam int ODD_DELAY = 4;

  // Rings, so that a clock writes one entry and does not move them all.
  logic [23:0] odd_q[8], even_q[8];
  logic [2:0] write_q, even_delay_q;
  logic [4:0] odd_de_q;
  logic [7:0] even_de_q;  // bit n is from n + 1 clocks ago

  wire odd_rises = odd_de_q[ODD_DELAY-1] && !odd_de_q[ODD_DELAY];
  wire [6:0] even_rises = even_de_q[6:0] & ~even_de_q[7:1];

  function automatic [2:0] delay_of(input [6:0] rises, input [2:0] otherwise);
    delay_of = otherwise;
    for (int n = 0; n < 7; n++) if (rises[n]) delay_of = 3'(n + 1);
  endfunction

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {write_q, odd_de_q, even_de_q, de_o} <= '0;
      even_delay_q <= 3'(ODD_DELAY);
    end else begin
      odd_q[write_q]  <= odd_pixel_i;
      even_q[write_q] <= even_pixel_i;
      write_q         <= write_q + 3'd1;
      odd_de_q        <= {odd_de_q[3:0], odd_de_i};
      even_de_q       <= {even_de_q[6:0], even_de_i};
      de_o            <= odd_de_q[ODD_DELAY-1];
      pixels_o[23:0]  <= odd_q[3'(write_q-3'(ODD_DELAY))];
      if (odd_rises) begin
        even_delay_q    <= delay_of(even_rises, even_delay_q);
        pixels_o[47:24] <= even_q[3'(write_q-delay_of(even_rises, even_delay_q))];
      end else begin
        pixels_o[47:24] <= even_q[3'(write_q-even_delay_q)];
      end
    end
  end
endmodule

`default_nettype wire
