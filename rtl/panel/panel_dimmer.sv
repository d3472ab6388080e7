// Dynamic contrast: the backlight's duty follows a frame's mean brightness, in a straight line from
// 55 % on black to 85 % on white. The mean is kept as a quotient and a remainder, so there is no
// divider; a frame must have at least 256 pixels.
`default_nettype none

module panel_dimmer (
    input  wire        clk_i,
    input  wire [26:0] frame_pixels_i,
    input  wire        valid_i,
    input  wire        sof_i,
    input  wire [23:0] pixel_i,
    output wire [ 6:0] percent_o        // right from a frame's end to the next one's start
);
  logic [26:0] remainder_q;
  logic [ 7:0] mean_q;

  wire [7:0] luma = 8'((11'(pixel_i[23:16]) * 11'd2 + 11'(pixel_i[15:8]) * 11'd5 + 11'(pixel_i[7:0])) >> 3);
  wire [26:0] sum = (sof_i ? '0 : remainder_q) + 27'(luma);
  wire carry = sum >= frame_pixels_i;

  always_ff @(posedge clk_i) begin
    if (valid_i) begin
      remainder_q <= carry ? sum - frame_pixels_i : sum;
      mean_q      <= (sof_i ? '0 : mean_q) + 8'(carry);
    end
  end

  assign percent_o = 7'd55 + 7'((13'(mean_q) * 13'd30 + 13'd128) >> 8);
endmodule

`default_nettype wire
