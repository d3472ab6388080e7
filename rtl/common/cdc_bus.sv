// Carries whole samples of a slowly changing bus into another clock domain.
//
// The source side holds a sample still and toggles a request; the destination copies it and toggles
// back, and the source takes the next sample. Values between two samples are not seen. Either clock
// may stop. Each reset is synchronous and clears its own side. Constrain held_q to dst_data_o to one
// destination clock period.
`default_nettype none

module cdc_bus #(
    parameter int WIDTH = 8
) (
    input  wire              src_clk_i,
    input  wire              src_rst_i,
    input  wire  [WIDTH-1:0] src_data_i,
    input  wire              dst_clk_i,
    input  wire              dst_rst_i,
    output logic [WIDTH-1:0] dst_data_o
);
  logic [WIDTH-1:0] held_q;
  logic src_request_q, src_acknowledge;
  logic dst_acknowledge_q, dst_request;

  cdc_level i_request (.clk_i(dst_clk_i), .async_i(src_request_q), .level_o(dst_request));
  cdc_level i_acknowledge (.clk_i(src_clk_i), .async_i(dst_acknowledge_q), .level_o(src_acknowledge));

  always_ff @(posedge src_clk_i) begin
    if (src_rst_i) begin
      held_q        <= '0;
      src_request_q <= 1'b0;
    end else if (src_acknowledge == src_request_q) begin
      held_q        <= src_data_i;
      src_request_q <= !src_request_q;
    end
  end

  always_ff @(posedge dst_clk_i) begin
    if (dst_rst_i) begin
      dst_data_o        <= '0;
      dst_acknowledge_q <= 1'b0;
    end else if (dst_request != dst_acknowledge_q) begin
      dst_data_o        <= held_q;
      dst_acknowledge_q <= dst_request;
    end
  end
endmodule

`default_nettype wire
