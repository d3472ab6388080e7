// Saves each frame as PREFIX0.ppm, PREFIX1.ppm and so on, at the size of the glass.
// A frame ends with the glass's last line, or else when the next begins.
`default_nettype none

module frame_saver #(
    parameter int PIXELS = 1,
    parameter     PREFIX = "frame",
    parameter int MOST_FILES = 4
) (
    input  wire                  clk_i,
    input  wire                  six_bit_i,
    input  wire  [   PIXELS-1:0] valid_i,
    input  wire  [24*PIXELS-1:0] pixels_i,
    input  wire                  sof_i,
    input  wire                  eol_i,
    output logic [         31:0] frames_o
);
  localparam int WIDTH = panel_pkg::WIDTH;
  localparam int HEIGHT = panel_pkg::HEIGHT;

  bit [23:0] glass[WIDTH*HEIGHT];
  int x = 0, y = HEIGHT;

  function automatic [7:0] widen(input [7:0] level);
    widen = six_bit_i || panel_pkg::BPC == 6 ? {level[7:2], level[7:6]} : level;
  endfunction

  task automatic save;
    int file;
    logic [23:0] pixel;
    file = 0;
    if (frames_o < MOST_FILES) file = $fopen($sformatf("%0s%0d.ppm", PREFIX, frames_o), "w");
    if (file != 0) begin
      $fwrite(file, "P3\n%0d %0d\n255\n", WIDTH, HEIGHT);
      for (int n = 0; n < WIDTH * HEIGHT; n++) begin
        pixel = glass[n];
        $fwrite(file, "%0d %0d %0d\n", widen(pixel[23:16]), widen(pixel[15:8]), widen(pixel[7:0]));
        glass[n] = '0;
      end
      $fclose(file);
    end else if (frames_o < MOST_FILES) begin
      $display("%m: cannot write %0s%0d.ppm", PREFIX, frames_o);
    end
    frames_o = frames_o + 1;
  endtask

  initial begin
    frames_o = 0;
    forever begin
      @(negedge clk_i);
      if (sof_i) begin
        if (y < HEIGHT) save();
        {x, y} = '0;
      end
      for (int n = 0; n < PIXELS; n++) begin
        if (valid_i[n] && x < WIDTH && y < HEIGHT) begin
          glass[y*WIDTH+x] = pixels_i[24*n+:24];
          x++;
        end
      end
      if (eol_i && y < HEIGHT) begin
        x = 0;
        y++;
        if (y == HEIGHT) save();
      end
    end
  end
endmodule

`default_nettype wire
