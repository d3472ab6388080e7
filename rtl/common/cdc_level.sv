// Two-flop synchronizer. Each bit crosses on its own, so use cdc_bus for bits that belong together.
// Latency: two clocks. Constrain the path into meta_q as a false path.
`default_nettype none

module cdc_level #(
    parameter int WIDTH = 1
) (
    input  wire              clk_i,
    input  wire  [WIDTH-1:0] async_i,
    output logic [WIDTH-1:0] level_o
);
  logic [WIDTH-1:0] meta_q;

  always_ff @(posedge clk_i) begin
    meta_q  <= async_i;
    level_o <= meta_q;
  end
endmodule

`default_nettype wire
