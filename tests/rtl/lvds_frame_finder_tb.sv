// Sends noise on DE, and then frames of 20x4 in 32x7. Prints the measurements whenever one changes.
`default_nettype none

module lvds_frame_finder_tb;
  logic clk = 1'b0, rst = 1'b1, de = 1'b0;
  logic [63:0] shown = '0;
  wire [63:0] measured;
  wire [3:0] unused_marks;

  lvds_frame_finder i_finder (
      .clk_i(clk), .rst_i(rst), .de_i(de), .valid_o(unused_marks[0]), .sof_o(unused_marks[1]),
      .eol_o(unused_marks[2]), .eof_o(unused_marks[3]), .h_active_o(measured[63:48]),
      .h_total_o(measured[47:32]), .v_active_o(measured[31:16]), .v_total_o(measured[15:0])
  );

  initial begin
    for (int n = 0; n < 32 * 7 * 6; n++) begin
      rst = n == 0;
      de  = n < 32 ? n % 4 == 2 : n % 32 < 20 && n / 32 % 7 < 4;
      #1 clk = 1'b1;
      #1 clk = 1'b0;
      if (measured != shown) $display("%0d %0d %0d %0d", measured[63:48], measured[47:32], measured[31:16], measured[15:0]);
      shown = measured;
    end
  end
endmodule

`default_nettype wire
