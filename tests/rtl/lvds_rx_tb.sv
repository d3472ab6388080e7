// Sends a single one in each slot of each pair, in each mapping, through the serial inputs, and
// prints the pixel that comes out. DE is held high beside it.
`default_nettype none

module lvds_rx_tb;
  localparam logic [6:0] CLOCK_SLOTS = 7'b1100011;

  logic bit_clk = 1'b0, clk = 1'b0, rst = 1'b1;
  logic [1:0] mapping = '0;
  logic [4:0] serial = '0;
  wire [23:0] pixel;
  wire valid;

  // verilator lint_off PINMISSING
  lvds_rx #(.CHANNELS(1)) i_rx (
      .bit_clk_i(bit_clk), .serial_i(serial), .clk_i(clk), .rst_i(rst), .mapping_i(mapping), .mirror_i(1'b0),
      .dual_i(1'b0), .use_words_i(1'b0), .words_i(35'd0), .pixel_valid_o(valid), .pixel_o(pixel)
  );
  // verilator lint_on PINMISSING

  task automatic send(input logic [27:0] word);
    for (int slot = 0; slot < 7; slot++) begin
      serial = {CLOCK_SLOTS[slot], word[21+slot], word[14+slot], word[7+slot], word[slot]};
      #1 bit_clk = 1'b1;
      #1 bit_clk = 1'b0;
      clk = slot > 3;
    end
    if (valid) $display("%h", pixel);
  endtask

  initial begin
    for (int n = 0; n < 3; n++) begin
      {rst, mapping} = {1'b1, 2'(n)};
      repeat (12) send('0);
      rst = 1'b0;
      repeat (1200) send('0);
      for (int place = 0; place < 28; place++) send(28'd1 << place | 28'd1 << 14);
      repeat (20) send('0);
    end
  end
endmodule

`default_nettype wire
