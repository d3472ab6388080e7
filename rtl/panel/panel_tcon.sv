// The timing controller behind either receiver: black video, the self test, Hi-FRC and dynamic
// contrast. panel_screen describes the control ports. One pixel a clock, with a latency of one.
`default_nettype none

module panel_tcon (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire         tick_i,
    input  wire  [13:0] width_i,          // of the glass
    input  wire  [13:0] height_i,
    input  wire         frc_i,
    input  wire         black_enable_i,
    input  wire  [15:0] black_ticks_i,
    input  wire  [15:0] picture_ticks_i,
    input  wire         self_test_i,
    input  wire         force_black_i,

    input  wire         stream_i,
    input  wire         frame_i,          // pulse: a frame of this size has ended
    input  wire  [13:0] frame_width_i,
    input  wire  [13:0] frame_height_i,
    output wire  [ 1:0] screen_o,

    input  wire         valid_i,
    input  wire         sof_i,
    input  wire         eol_i,
    input  wire  [23:0] pixel_i,
    output logic [23:0] pixel_o,          // for the column drivers; 6-bit values are left-aligned
    output wire  [ 6:0] dcr_percent_o
);
  logic [2:0] frame_q, line_q, column_q;
  wire [ 2:0] test_step;
  wire [23:0] dithered;

  panel_screen i_screen (
      .clk_i,
      .rst_i,
      .tick_i,
      .black_enable_i,
      .black_ticks_i,
      .picture_ticks_i,
      .stream_i,
      .good_frame_i(frame_i && frame_width_i == width_i && frame_height_i == height_i),
      .self_test_i,
      .force_black_i,
      .screen_o,
      .test_step_o (test_step)
  );

  // White, black, red, green, blue
  wire [2:0] test_colour = 3'(15'b001_010_100_000_111 >> 3 * test_step);
  wire [23:0] drawn = screen_o == 2'd3 ? {{8{test_colour[2]}}, {8{test_colour[1]}}, {8{test_colour[0]}}}
                    : screen_o == 2'd1 ? '0 : pixel_i;

  // Neighbours are out of step, so that an area's mean is right in every frame.
  wire [2:0] phase = sof_i ? frame_q + 3'd1 : frame_q + line_q + column_q;
  for (genvar colour = 0; colour < 3; colour++) begin : g_colour
    panel_frc i_frc (.level_i(drawn[8*colour+:8]), .phase_i(phase), .level_o(dithered[8*colour+2+:6]));
    assign dithered[8*colour+:2] = '0;
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {frame_q, line_q, column_q} <= '0;
    end else if (valid_i) begin
      pixel_o  <= frc_i ? dithered : drawn;
      frame_q  <= frame_q + 3'(sof_i);
      line_q   <= (sof_i ? '0 : line_q) + (eol_i ? 3'd3 : '0);
      column_q <= eol_i ? '0 : (sof_i ? '0 : column_q) + 3'd1;
    end
  end

  panel_dimmer i_dimmer (
      .clk_i,
      .frame_pixels_i(27'(width_i) * 27'(height_i)),
      .valid_i,
      .sof_i,
      .pixel_i       (drawn),
      .percent_o     (dcr_percent_o)
  );
endmodule

`default_nettype wire
