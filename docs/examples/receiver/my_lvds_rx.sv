// A template for putting your LVDS receiver under test. Replace the instance with your own core.
//   make sim MODEL=B116XAN03 DUT="my_lvds_rx.sv" TOP=my_lvds_rx
module my_lvds_rx #(
    parameter int CHANNELS = 1  // 1 or 2
) (
    input  wire                   clk_i,          // the pixel clock of one channel
    input  wire                   rst_i,          // synchronous
    input  wire [            1:0] mapping_i,      // optional: 0 jeida-18, 1 jeida-24, 2 vesa-24
    input  wire                   mirror_i,       // optional
    input  wire [35*CHANNELS-1:0] words_i,        // {clock, d3, d2, d1, d0}, unaligned; bit 0 is earliest
    output wire [   CHANNELS-1:0] pixel_valid_o,  // fills from bit 0, the leftmost pixel
    output wire [24*CHANNELS-1:0] pixel_o,        // {R, G, B}; 6-bit values are left-aligned
    output wire                   sof_o,          // with a frame's first pixels
    output wire                   eol_o           // with a line's last pixels
);
  // verilator lint_off PINMISSING
  lvds_word_rx #(.CHANNELS(CHANNELS)) i_core (
      .clk_i, .rst_i, .mapping_i, .mirror_i, .dual_i(CHANNELS == 2), .words_i, .pixel_valid_o, .pixel_o, .sof_o, .eol_o
  );
  // verilator lint_on PINMISSING
endmodule
