// Feeds +clocks words of words.hex to a two-lane receiver that trains unasked, and prints its pixels.
`default_nettype none

module edp_replay_tb;
  logic sys_clk = 1'b0, link_clk = 1'b0, rst = 1'b1, ready = 1'b0;
  logic [10:0] address;
  logic [7:0] data;
  logic [39:0] words = '0;
  wire [1:0] valid;
  wire [47:0] pixels;
  wire sof;
  int file, clocks;

  // verilator lint_off PINMISSING
  edp_rx `ifndef NETLIST #(.LANES(2)) `endif i_rx (
      .sys_clk_i(sys_clk), .sys_rst_i(rst), .timer_i(1'b0), .load_i(rst), .load_address_i(address), .load_data_i(data),
      .aux_i(1'b0), .link_clk_i(link_clk), .link_ready_i(ready), .link_words_i(words), .pixel_valid_o(valid),
      .pixel_o(pixels), .sof_o(sof)
  );
  // verilator lint_on PINMISSING

  task automatic clock(input logic with_sys);
    #1 {sys_clk, link_clk} = {with_sys, 1'b1};
    #1 {sys_clk, link_clk} = '0;
  endtask

  initial begin
    for (int n = 0; n < 64; n++) begin
      address = 11'h400 + 11'(n);
      data = n == 1 ? 8'h0A : n == 2 ? 8'h82 : n == 3 ? 8'h40 : 8'h00;
      clock(1'b1);
    end
    {rst, ready} = 2'b01;
    repeat (32) clock(1'b1);
    file = $fopen("words.hex", "r");
    if (!$value$plusargs("clocks=%d", clocks)) clocks = 1 << 30;
    for (int n = 0; n < clocks && $fscanf(file, "%h", words) == 1; n++) begin
      clock(1'b0);
      if (sof) $display("frame");
      for (int lane = 0; lane < 2; lane++) if (valid[lane]) $display("%h", pixels[24*lane+:24]);
    end
  end
endmodule

`default_nettype wire
