// Prints what the decoder makes of every code, as a ROM and as gates.
`default_nettype none

module edp_8b10b_decoder_tb;
  logic clk = 1'b0;
  logic [9:0] code;
  wire [13:0] rom_first, rom_second, gates_first, gates_second;

  edp_8b10b_decoder #(.USE_ROM(1'b1)) i_rom (.clk_i(clk), .codes_i({code, code}), .first_o(rom_first), .second_o(rom_second));
  edp_8b10b_decoder #(.USE_ROM(1'b0)) i_gates (.clk_i(clk), .codes_i({code, code}), .first_o(gates_first), .second_o(gates_second));

  initial begin
    for (int n = 0; n < 1024; n++) begin
      code = 10'(n);
      #1 clk = 1'b1;
      #1 clk = 1'b0;
      $display("%0d %0d %0d %0d", rom_first, rom_second, gates_first, gates_second);
    end
  end
endmodule

`default_nettype wire
