// Places the unpacked pixels in their frame: drops each line's padding and marks frames and lines.
//
// A frame starts at the first BE after VB-ID has shown vertical blanking; the flag may still be set
// then, so it never gates pixels. A line that BS cuts short ends with eol_o and no pixel.
// The strobes come as the framer gives them, two clocks ahead of the words. Latency: one clock.
`default_nettype none

module edp_raster #(
    parameter int LANES = 4
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire  [   LANES-1:0] active_i,
    input  wire                 displayable_i,     // the MSA is known and describes RGB at 6 or 8 bits
    input  wire  [        15:0] width_i,
    input  wire                 frame_gap_i,       // pulse: VB-ID showed vertical blanking
    input  wire                 line_start_i,
    input  wire                 blanking_start_i,
    input  wire                 words_valid_i,
    input  wire  [24*LANES-1:0] words_i,
    output logic [   LANES-1:0] valid_o,
    output logic [24*LANES-1:0] pixels_o,
    output logic                sof_o,
    output logic                eol_o
);
  logic [15:0] left_q;
  logic [ 1:0] line_start_q;
  logic [ 2:0] blanking_start_q;  // one more clock, to let the line's last word through
  logic after_gap_q, in_frame_q, in_line_q, first_pixel_q;

  wire [2:0] lane_count = edp_pkg::lane_count(4'(active_i));
  wire last = left_q[15:3] == '0 && left_q[2:0] <= lane_count;

  always_ff @(posedge clk_i) begin
    line_start_q     <= {line_start_q[0], line_start_i};
    blanking_start_q <= {blanking_start_q[1:0], blanking_start_i};
    valid_o          <= '0;
    sof_o            <= 1'b0;
    eol_o            <= 1'b0;

    if (rst_i) begin
      {after_gap_q, in_frame_q, in_line_q, first_pixel_q} <= '0;
    end else if (line_start_q[1]) begin
      left_q      <= width_i;
      eol_o       <= in_line_q;
      after_gap_q <= 1'b0;
      in_line_q   <= displayable_i && (after_gap_q || frame_gap_i || in_frame_q);
      if (after_gap_q || frame_gap_i) {in_frame_q, first_pixel_q} <= {2{displayable_i}};
    end else begin
      if (frame_gap_i) after_gap_q <= 1'b1;
      if (in_line_q && words_valid_i) begin
        pixels_o      <= words_i;
        valid_o       <= last ? ~({LANES{1'b1}} << left_q[2:0]) : active_i;
        sof_o         <= first_pixel_q;
        eol_o         <= last;
        in_line_q     <= !last;
        first_pixel_q <= 1'b0;
        left_q        <= left_q - 16'(lane_count);
      end else if (in_line_q && blanking_start_q[2]) begin
        eol_o     <= 1'b1;
        in_line_q <= 1'b0;
      end
    end
  end
endmodule

`default_nettype wire
