// A small eDP transmitter and its testbench: one lane at 1.62 Gb/s. It trains the link over AUX, and
// sends a gradient of 64x24 in 96x28 at 27 MHz, so that a pixel lasts six symbols.
`timescale 1ns / 1ps

module edp_tb #(
    parameter int LANE_BITS = 10  // 10 for a transceiver's words, or 1 for a serial lane
);
  localparam real BIT = 0.617;
  localparam time HALF_AUX_BIT = 500, US = 1000;
  localparam logic [8:0] BS = 9'h1BC, SR = 9'h11C, BE = 9'h1FB, FS = 9'h1FE, FE = 9'h1F7, SS = 9'h15C, SE = 9'h1FD;
  localparam int WIDTH = 64, H_TOTAL = 96, HEIGHT = 24, V_TOTAL = 28;
  localparam logic [23:0] MVID = 1, NVID = 6;
  localparam logic [287:0] MSA = {
    MVID, 16'(H_TOTAL), 16'(V_TOTAL), 16'd8, MVID, 16'd24, 16'd3, 16'd1,
    MVID, 16'(WIDTH), 16'(HEIGHT), 16'd0, MVID, NVID, 24'h21_00_00
  };
  // 8b/10b's sub-blocks for a negative running disparity, entry 0 and its first bit on top.
  localparam logic [191:0] SIX = 192'o4735556165513170_7145256415543427_3343236213523272_6346266616563653;
  localparam logic [31:0] FOUR = 32'hB95CDA6E;

  logic vdd = 0, link_clk = 0, aux_out = 0, drives_aux = 0, positive = 0;
  logic [LANE_BITS-1:0] lane = 0;
  logic [15:0] lfsr = '1;
  logic [7:0] reply;  // the last byte of the last reply
  int pattern = 0, lines = 0, symbols = 0;  // patterns 1 and 2 train, and 3 is video
  bit aux_high;
  wire hpd, aux;

  assign aux = drives_aux ? aux_out : 1'bz;
  always @* aux_high = aux;

  panelsim_edp_panel #(.LANE_BITS(LANE_BITS)) panel (
      .vdd(vdd), .vled(1'b0), .pwm(1'b0), .led_en(1'b0), .hpd(hpd), .aux(aux), .link_clk(link_clk),
      .lane0(lane), .lane1(LANE_BITS'(0)), .lane2(LANE_BITS'(0)), .lane3(LANE_BITS'(0))
  );

  task automatic aux_halves(input logic [7:0] levels, input int count);
    for (int n = count - 1; n >= 0; n--) begin
      {drives_aux, aux_out} = {1'b1, levels[n]};
      #HALF_AUX_BIT;
    end
  endtask

  // Sends the lowest `count` bytes, and reads the reply by its time from the end of SYNC.
  task automatic aux_request(input logic [47:0] bytes, input int count, input int reply_bytes);
    time rose;
    repeat (28) aux_halves(8'b01, 2);
    aux_halves(8'hF0, 8);
    for (int n = 8 * count - 1; n >= 0; n--) aux_halves(bytes[n] ? 8'b10 : 8'b01, 2);
    aux_halves(8'hF0, 8);
    drives_aux = 0;
    do begin
      wait (aux_high) rose = $time;
      wait (!aux_high);
    end while ($time - rose < 3 * HALF_AUX_BIT);
    #(5 * HALF_AUX_BIT / 2);
    repeat (8 * reply_bytes) #US reply = {reply[6:0], aux_high};
    #(10 * US);
  endtask

  task automatic transmit(input logic [8:0] symbol);
    logic [5:0] six;
    logic [3:0] four;
    logic [9:0] code;
    logic flip;
    // A K code is built for a negative disparity, and inverted whole for a positive one.
    flip = symbol[8] && positive;
    positive ^= flip;
    six = symbol[8] && symbol[4:0] == 28 ? 6'o17 : SIX[6*(31-symbol[4:0])+:6];
    if (positive && (!(^six) || six == 6'o70)) six = ~six;
    positive ^= !(^six);
    four = FOUR[4*(7-symbol[7:5])+:4];
    if (four == 4'hE && (symbol[8] || six[1:0] == {2{!positive}})) four = 4'h7;
    if (positive && (^four || four == 4'hC)) four = ~four;
    positive ^= ^four ^ flip;
    for (int n = 0; n < 10; n++) code[9-n] = 1'({six, four} >> n) ^ flip;
    for (int n = 0; n < 10; n += LANE_BITS) begin
      {link_clk, lane} = {1'b0, code[n+:LANE_BITS]};
      if (LANE_BITS == 1) #BIT;
      else repeat (2) #(5 * BIT) link_clk = 1;
    end
  endtask

  task automatic send(input logic [8:0] symbol);
    logic [7:0] key;
    for (int n = 0; n < 8; n++) {key, lfsr} = {lfsr[15], key[7:1], lfsr << 1 ^ (lfsr[15] ? 16'h39 : 16'h0)};
    if (symbol == SR) lfsr = '1;
    transmit(symbol[8] ? symbol : symbol ^ 9'(key));
    symbols++;
  endtask

  // From one BS to the next. Rows below 0 are blanking.
  task automatic send_line(input int y);
    symbols = 0;
    send(lines % 512 == 0 ? SR : BS);
    lines++;
    repeat (4) for (int n = 0; n < 3; n++) send(n == 0 ? 9'(y <= 0) : n == 1 ? 9'(MVID) : 9'd0);
    if (y == HEIGHT - V_TOTAL) begin
      repeat (2) send(SS);
      for (int n = 35; n >= 0; n--) send(9'(MSA[8*n+:8]));
      send(SE);
    end
    // A transfer unit of 48 symbols is half full: eight pixels. The last has no fill.
    while (symbols < 6 * H_TOTAL - (y < 0 ? 0 : 6 * WIDTH - 23)) send(0);
    if (y >= 0) send(BE);
    for (int x = 0; x < WIDTH && y >= 0; x++) begin
      if (x > 0 && x % 8 == 0) for (int n = 0; n < 24; n++) send(n == 0 ? FS : n == 23 ? FE : 9'd0);
      for (int n = 0; n < 3; n++) send(9'(255 & (n == 0 ? 4 * x : n == 1 ? 8 * y : x + y)));
    end
  endtask

  initial begin
    wait (pattern != 0);
    while (pattern == 1) transmit(9'h4A);
    while (pattern == 2) for (int n = 0; n < 10; n++) transmit(n >= 4 ? 9'h4A : n % 2 == 0 ? BS : 9'hCB);
    while (pattern == 3) for (int y = HEIGHT - V_TOTAL; y < HEIGHT; y++) send_line(y);
  end

  task automatic train(input int number, input time pause, input logic [7:0] wanted);
    pattern = number;
    aux_request({8'h0, 32'h80_0102_00, 8'h20 | 8'(number)}, 5, 1);
    #pause aux_request(48'h90_0202_00, 4, 2);
    if ((reply & wanted) != wanted) $fatal(1, "pattern %0d failed: DPCD 202 is %h", number, reply);
  endtask

  initial begin
    #US vdd = 1;
    wait (hpd) aux_request(48'h80_0100_01_06_01, 6, 1);
    train(1, 100 * US, 8'h1);
    train(2, 400 * US, 8'h7);
    aux_request(48'h80_0102_00_00, 5, 1);
    pattern = 3;
    #(220 * US) $display("the panel received %0d frames", panel.frames);
    $finish;
  end
endmodule
