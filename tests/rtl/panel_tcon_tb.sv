// Prints the sum of eight frames for each of the 256 levels, then when the screen changes as video
// comes and goes wrong, then the self test's colours.
`default_nettype none

module panel_tcon_tb;
  logic clk = 1'b0, rst = 1'b1, tick = 1'b0, self_test = 1'b0, stream = 1'b0, frame = 1'b0, valid = 1'b0;
  logic [13:0] frame_width = 14'd16;
  logic [ 7:0] level = '0;
  logic [ 1:0] last_screen = '0;
  wire  [ 1:0] screen;
  wire  [23:0] pixel;
  wire  [ 6:0] unused_percent;
  int sum;

  panel_tcon i_tcon (
      .clk_i(clk), .rst_i(rst), .tick_i(tick), .width_i(14'd16), .height_i(14'd16), .frc_i(1'b1),
      .black_enable_i(1'b1), .black_ticks_i(16'd100), .picture_ticks_i(16'd0), .self_test_i(self_test),
      .force_black_i(1'b0), .stream_i(stream), .frame_i(frame), .frame_width_i(frame_width),
      .frame_height_i(14'd16), .screen_o(screen), .valid_i(valid), .sof_i(1'b1), .eol_i(1'b1),
      .pixel_i({3{level}}), .pixel_o(pixel), .dcr_percent_o(unused_percent)
  );

  task automatic clock;
    #1 clk = 1'b1;
    #1 clk = 1'b0;
  endtask

  initial begin
    clock();
    {rst, valid} = 2'b01;
    for (int n = 0; n < 256; n++) begin
      level = 8'(n);
      sum   = 0;
      repeat (8) begin
        clock();
        sum += int'(pixel[7:2]);
      end
      $display("level %0d", sum);
    end

    tick = 1'b1;
    for (int n = 1; n < 3000; n++) begin
      stream      = n >= 200 && n < 2500;
      frame       = n % 166 == 0;
      frame_width = n > 1000 && n < 2000 ? 14'd15 : 14'd16;
      clock();
      if (screen != last_screen) $display("screen %0d %0d", n, screen);
      last_screen = screen;
    end

    self_test = 1'b1;
    repeat (6) begin
      repeat (5000) clock();
      $display("test %h", pixel);
      repeat (5000) clock();
    end
  end
endmodule

`default_nettype wire
