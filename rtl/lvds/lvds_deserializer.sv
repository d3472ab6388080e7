// 1:7 deserializer for one channel's five pairs. The words are cut at an arbitrary bit.
//
// bit_clk_i comes from this channel's PLL, at seven times word_clk_i and in any phase. A word is held
// for a whole word clock and changes about half-way between its edges, so the two clocks need no FIFO.
// The cut moves only if it drifts more than one bit from there. Bit 0 of a word is the earliest.
`default_nettype none

module lvds_deserializer (
    input  wire         bit_clk_i,
    input  wire  [ 4:0] bit_serial_i,
    input  wire         word_clk_i,
    input  wire         word_rst_i,
    output logic [34:0] word_data_o
);
  logic [34:0] bit_shift_q, bit_held_q;
  logic [6:0] bit_phase_q;  // one-hot; the word is taken at bit 0
  logic word_toggle_q, bit_toggle, bit_toggle_q, bit_rst;

  always_ff @(posedge word_clk_i) begin
    word_toggle_q <= !word_rst_i && !word_toggle_q;
    word_data_o   <= bit_held_q;
  end

  cdc_level #(.WIDTH(2)) i_from_word (
      .clk_i  (bit_clk_i),
      .async_i({word_rst_i, word_toggle_q}),
      .level_o({bit_rst, bit_toggle})
  );

  function automatic [34:0] shift_in(input [34:0] words, input [4:0] serial);
    shift_in = words >> 1;
    for (int pair = 0; pair < 5; pair++) shift_in[7*pair+6] = serial[pair];
  endfunction

  always_ff @(posedge bit_clk_i) begin
    bit_shift_q  <= shift_in(bit_shift_q, bit_serial_i);
    bit_toggle_q <= bit_toggle;
    if (bit_phase_q[0]) bit_held_q <= bit_shift_q;

    if (bit_rst) bit_phase_q <= '0;
    else if (bit_toggle == bit_toggle_q) bit_phase_q <= {bit_phase_q[5:0], bit_phase_q[6]};
    else
      case (bit_phase_q)
        7'b0100000: bit_phase_q <= 7'b1000000;
        7'b0000001: bit_phase_q <= 7'b0000010;
        default:    bit_phase_q <= 7'b0000001;
      endcase
  end
endmodule

`default_nettype wire
