// Cuts one lane's unaligned 20-bit words into two symbols a clock. Bit 0 is first on the wire.
// While search_i is high the cut follows every comma; otherwise it stays, so that a comma made by
// a bit error does no harm. Latency: two clocks. The reset is synchronous.
`default_nettype none

module edp_comma_aligner (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire         search_i,
    input  wire  [19:0] word_i,
    output logic [19:0] codes_o,
    output logic        comma_o    // the search saw a comma
);
  logic [28:0] bits_q;
  logic [ 9:0] commas_q;
  logic [ 3:0] offset_q;

  // A comma is 0011111 or its inverse: one transition, after the second of seven bits.
  function automatic [9:0] find_commas(input [25:0] bits);
    logic [24:0] change;
    logic [19:0] found;
    change = bits[24:0] ^ bits[25:1];
    found = change[20:1] & ~(change[19:0] | change[21:2] | change[22:3] | change[23:4] | change[24:5]);
    find_commas = found[9:0] | found[19:10];
  endfunction

  function automatic [3:0] first_set(input [9:0] flags);
    first_set = 4'd0;
    for (int n = 9; n >= 0; n--) if (flags[n]) first_set = 4'(n);
  endfunction

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      bits_q   <= '0;
      commas_q <= '0;
      offset_q <= '0;
      codes_o  <= '0;
      comma_o  <= 1'b0;
    end else begin
      bits_q  <= {word_i, bits_q[28:20]};
      codes_o <= 20'(bits_q >> offset_q);
      if (search_i) begin
        commas_q <= find_commas(bits_q[25:0]);
        comma_o  <= commas_q != '0;
        if (commas_q != '0) offset_q <= first_set(commas_q);
      end
    end
  end
endmodule

`default_nettype wire
