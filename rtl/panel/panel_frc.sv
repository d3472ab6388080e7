// Hi-FRC: shows an 8-bit level on a 6-bit driver, as the mean of eight frames.
//
// The 256 levels are laid on a scale of 0 to 504, in eighths of a driver's step: the darkest six
// one apart and the rest two, so that all stay distinct. No clock.
`default_nettype none

module panel_frc (
    input  wire [7:0] level_i,
    input  wire [2:0] phase_i,  // goes through all eight values in eight frames
    output wire [5:0] level_o
);
  wire [8:0] eighths = level_i < 8'd6 ? 9'(level_i) : {level_i, 1'b0} - 9'd6;
  // Reversed, the bright frames are spread out and flicker less.
  assign level_o = eighths[8:3] + 6'({phase_i[0], phase_i[1], phase_i[2]} < eighths[2:0]);
endmodule

`default_nettype wire
