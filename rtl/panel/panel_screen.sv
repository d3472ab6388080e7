// Decides what the glass is driven with.
//
// The picture is shown once a whole frame of the right size has come, and until the stream stops or
// 60 ms pass without another. Otherwise the panel draws black, if it has black video and has woken;
// failing that its drivers hold whatever they happen to. The reset is synchronous.
`default_nettype none

module panel_screen (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire         tick_i,           // one clock in each 100 us
    input  wire         black_enable_i,
    input  wire  [15:0] black_ticks_i,    // from reset to black video
    input  wire  [15:0] picture_ticks_i,  // from the stream's start to the picture, at least
    input  wire         stream_i,         // the receiver has video
    input  wire         good_frame_i,     // pulse
    input  wire         self_test_i,
    input  wire         force_black_i,
    output logic [ 1:0] screen_o,         // 0 noise, 1 black, 2 picture, 3 self test
    output logic [ 2:0] test_step_o       // counts 0 to 4, a second each
);
  localparam logic [9:0] PATIENCE_TICKS = 10'd600;
  localparam logic [13:0] STEP_TICKS = 14'd10000;

  logic [15:0] to_black_q, to_picture_q;
  logic [13:0] step_ticks_q;
  logic [ 9:0] patience_q;

  always_ff @(posedge clk_i) begin
    if (rst_i) to_black_q <= black_ticks_i;
    else if (tick_i && to_black_q != '0) to_black_q <= to_black_q - 16'd1;

    if (rst_i || !stream_i) begin
      to_picture_q <= picture_ticks_i;
      patience_q   <= '0;
    end else begin
      if (tick_i && to_picture_q != '0) to_picture_q <= to_picture_q - 16'd1;
      if (good_frame_i) patience_q <= PATIENCE_TICKS;
      else if (tick_i && patience_q != '0) patience_q <= patience_q - 10'd1;
    end

    if (rst_i || !self_test_i) begin
      {step_ticks_q, test_step_o} <= '0;
    end else if (tick_i && step_ticks_q == STEP_TICKS - 14'd1) begin
      step_ticks_q <= '0;
      test_step_o  <= test_step_o == 3'd4 ? '0 : test_step_o + 3'd1;
    end else if (tick_i) begin
      step_ticks_q <= step_ticks_q + 14'd1;
    end

    if (rst_i) screen_o <= 2'd0;
    else if (self_test_i) screen_o <= 2'd3;
    else if (force_black_i) screen_o <= 2'd1;
    else if (patience_q != '0 && to_picture_q == '0) screen_o <= 2'd2;
    else screen_o <= {1'b0, black_enable_i && to_black_q == '0};
  end
endmodule

`default_nettype wire
