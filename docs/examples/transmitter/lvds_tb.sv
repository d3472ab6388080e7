// A small LVDS transmitter and its testbench. It reads the mode from the panel's EDID over DDC, and
// sends a gradient in vesa-24 on one channel.
`timescale 1ns / 1ps

module lvds_tb;
  localparam int QUARTER_BIT = 2500;  // DDC at 100 kHz

  logic vdd = 0, scl = 1, sda_out = 1;
  logic [4:0] pairs = 0;  // {clk, d3, d2, d1, d0}
  logic [7:0] timing[8];  // the start of the EDID's first detailed timing
  wire sda;
  real slot_ns;

  pullup (sda);
  assign sda = sda_out ? 1'bz : 1'b0;

  panelsim_lvds_panel panel (
      .vdd(vdd), .vled(1'b0), .pwm(1'b0), .led_en(1'b0), .vedid(1'b1), .scl(scl), .sda(sda),
      .clk(pairs[4]), .d3(pairs[3]), .d2(pairs[2]), .d1(pairs[1]), .d0(pairs[0]),
      .clk_b(1'b0), .d3_b(1'b0), .d2_b(1'b0), .d1_b(1'b0), .d0_b(1'b0)
  );

  // SDA goes to `first` while SCL is low, and to `second` while it is high: a bit, a START or a STOP.
  task automatic i2c_step(input logic first, second, output logic heard);
    #QUARTER_BIT scl = 0;
    #QUARTER_BIT sda_out = first;
    #QUARTER_BIT scl = 1;
    #QUARTER_BIT heard = sda;
    sda_out = second;
  endtask

  // Eight bits and the acknowledge. Ones leave the line to the panel.
  task automatic i2c_byte(input logic start, input logic [8:0] bits, output logic [7:0] heard);
    logic level;
    if (start) i2c_step(1, 0, level);
    for (int n = 8; n >= 0; n--) begin
      i2c_step(bits[n], bits[n], level);
      if (n > 0) heard[n-1] = level;
    end
  endtask

  task automatic read_timing;
    logic [7:0] heard;
    i2c_byte(1, {8'hA0, 1'b1}, heard);
    i2c_byte(0, {8'd54, 1'b1}, heard);
    i2c_byte(1, {8'hA1, 1'b1}, heard);
    for (int n = 0; n < 8; n++) begin
      i2c_byte(0, {8'hFF, n == 7}, heard);
      timing[n] = heard;
    end
    i2c_step(0, 1, heard[0]);
  endtask

  task automatic send_pixel(input logic de, input logic [7:0] r, g, b);
    logic [34:0] slots;  // each pair's first slot on top
    slots = {7'b1100011, 1'b0, b[7:6], g[7:6], r[7:6], de, 2'b00, b[5:0], g[5:0], r[5:0]};
    for (int n = 6; n >= 0; n--) #slot_ns pairs = {slots[28+n], slots[21+n], slots[14+n], slots[7+n], slots[n]};
  endtask

  initial begin
    int width, height, h_total, v_total;
    read_timing();
    slot_ns = 100_000.0 / {timing[1], timing[0]} / 7;
    width   = 32'({timing[4][7:4], timing[2]});
    h_total = 32'({timing[4][3:0], timing[3]}) + width;
    height  = 32'({timing[7][7:4], timing[5]});
    v_total = 32'({timing[7][3:0], timing[6]}) + height;
    vdd = 1;
    #1_000_000;
    repeat (15000) send_pixel(0, 0, 0, 0);  // the panel's PLL needs 100 us
    repeat (2) begin
      for (int y = 0; y < v_total; y++) begin
        for (int x = 0; x < h_total; x++) begin
          if (x < width && y < height) send_pixel(1, 8'(4 * x), 8'(8 * y), 8'(x + y));
          else send_pixel(0, 0, 0, 0);
        end
      end
    end
    $display("the panel received %0d frames", panel.frames);
    $finish;
  end
endmodule
