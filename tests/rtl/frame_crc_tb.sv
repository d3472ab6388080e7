// Prints the CRC after reset, and that of four known pixels, fed one to four a clock. Red has 8 bits and green 6.
`default_nettype none

module frame_crc_tb;
  localparam logic [95:0] PIXELS = {24'hFFFC00, 24'h565400, 24'h34A800, 24'h120400};

  logic clk = 1'b0, rst = 1'b1, start = 1'b0, finish = 1'b0;
  logic [3:0] valid = '0;
  logic [95:0] pixels = '0;
  wire [47:0] crc;
  wire [3:0] count;

  frame_crc #(.PIXELS(4)) i_crc (
      .clk_i(clk), .rst_i(rst), .enable_i(1'b1), .start_i(start), .finish_i(finish),
      .valid_i(valid), .pixels_i(pixels), .crc_o(crc), .count_o(count)
  );

  task automatic clock;
    #1 clk = 1'b1;
    #1 clk = 1'b0;
  endtask

  initial begin
    clock();
    rst = 1'b0;
    $display("%h %0d", crc, count);
    for (int width = 1; width <= 4; width++) begin
      for (int x = 0; x < 4; x += width) begin
        start  = x == 0;
        pixels = PIXELS >> 24 * x;
        valid  = ~(4'hF << width) & (4'hF >> x);
        clock();
      end
      {valid, start, finish} = 6'b000001;
      clock();
      finish = 1'b0;
      $display("%h %0d", crc, count);
    end
  end
endmodule

`default_nettype wire
