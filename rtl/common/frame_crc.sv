// The DisplayPort test CRC of each frame: x^16 + x^15 + x^2 + 1 over R, G and B separately, each
// component left-aligned in 16 bits.
//
// Takes up to PIXELS pixels a clock, the leftmost in the low bits; valid_i fills from bit 0.
// start_i comes with a frame's first pixels and finish_i at least a clock after its last.
// A frame counts only if enable_i was high from its start. The reset is synchronous.
`default_nettype none

module frame_crc #(
    parameter int PIXELS = 1
) (
    input  wire                  clk_i,
    input  wire                  rst_i,
    input  wire                  enable_i,
    input  wire                  start_i,
    input  wire                  finish_i,
    input  wire  [   PIXELS-1:0] valid_i,
    input  wire  [24*PIXELS-1:0] pixels_i,
    output logic [         47:0] crc_o,     // {R, G, B}
    output logic [          3:0] count_o    // frames finished, wrapping; zero while disabled
);
  logic [47:0] running_q;
  logic        in_frame_q;

  // The polynomial is (x + 1)(x^15 + x + 1), so sixteen shifts collapse into two shifts and a parity.
  function automatic [15:0] step(input [15:0] crc, input [7:0] component);
    logic [15:0] sum;
    sum  = crc ^ {component, 8'h00};
    step = (sum << 1) ^ (sum << 2) ^ ({16{^sum}} & 16'h8003) ^ ({16{sum[15]}} & 16'h000A)
         ^ ({16{sum[14]}} & 16'h8005);
  endfunction

  function automatic [47:0] absorb(input [47:0] crc, input [PIXELS-1:0] valid,
                                   input [24*PIXELS-1:0] pixels);
    logic [15:0] red, green, blue;
    {red, green, blue} = crc;
    for (int n = 0; n < PIXELS; n++) begin
      if (valid[n]) begin
        red   = step(red, pixels[24*n+16+:8]);
        green = step(green, pixels[24*n+8+:8]);
        blue  = step(blue, pixels[24*n+:8]);
      end
    end
    absorb = {red, green, blue};
  endfunction

  always_ff @(posedge clk_i) begin
    if (rst_i || !enable_i) begin
      crc_o      <= '0;
      count_o    <= '0;
      in_frame_q <= 1'b0;
    end else if (valid_i[0]) begin
      running_q <= absorb(start_i ? 48'd0 : running_q, valid_i, pixels_i);
      if (start_i) in_frame_q <= 1'b1;
    end else if (finish_i && in_frame_q) begin
      crc_o      <= running_q;
      count_o    <= count_o + 4'd1;
      in_frame_q <= 1'b0;
    end
  end
endmodule

`default_nettype wire
