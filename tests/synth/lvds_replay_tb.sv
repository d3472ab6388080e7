// Feeds words.hex to a two-channel vesa-24 receiver, and prints its pixels.
`default_nettype none

module lvds_replay_tb;
  logic clk = 1'b0, rst = 1'b1;
  logic [69:0] words = '0;
  wire [1:0] valid;
  wire [47:0] pixels;
  wire sof;
  int file;

  // verilator lint_off PINMISSING
  lvds_word_rx i_rx (
      .clk_i(clk), .rst_i(rst), .mapping_i(2'd2), .mirror_i(1'b0), .dual_i(1'b1), .words_i(words),
      .pixel_valid_o(valid), .pixel_o(pixels), .sof_o(sof)
  );
  // verilator lint_on PINMISSING

  initial begin
    file = $fopen("words.hex", "r");
    for (int n = 0; $fscanf(file, "%h", words) == 1; n++) begin
      rst = n < 8;
      #1 clk = 1'b1;
      #1 clk = 1'b0;
      if (sof && !rst) $display("frame");
      for (int channel = 0; channel < 2; channel++) if (valid[channel] && !rst) $display("%h", pixels[24*channel+:24]);
    end
  end
endmodule

`default_nettype wire
