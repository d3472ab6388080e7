// Joins each lane's payload bytes into 24-bit words: pixels, or thirds of an MSA column.
// An 18-bit pixel comes out with each component left-aligned in its byte.
// A start applies before the payload of the same clock. Latency: two clocks.
`default_nettype none

module edp_unpacker #(
    parameter int LANES = 4
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire  [   LANES-1:0] active_i,
    input  wire                 six_bit_i,
    input  wire                 line_start_i,
    input  wire                 msa_start_i,
    input  wire  [         1:0] payload_i,
    input  wire  [16*LANES-1:0] bytes_i,
    output logic                pixels_valid_o,
    output logic                msa_valid_o,
    output wire  [24*LANES-1:0] words_o
);
  logic [4:0] spare_bits_q;  // received and not yet part of a word
  logic in_msa_q, narrow_q, complete_q;

  // What arrives, and that less a word, are added side by side: one after the other is too slow for an iCE40.
  wire [4:0] arriving = payload_i == 2'b11 ? 5'd16 : payload_i != 2'b00 ? 5'd8 : 5'd0;
  wire [5:0] gain = payload_i == 2'b11 ? (narrow_q ? -6'd2 : -6'd8)
                  : payload_i != 2'b00 ? (narrow_q ? -6'd10 : -6'd16) : (narrow_q ? -6'd18 : -6'd24);
  wire [5:0] beyond_word = 6'(spare_bits_q) + gain;

  function automatic [23:0] widen(input [17:0] pixel);
    widen = {pixel[17:12], 2'b00, pixel[11:6], 2'b00, pixel[5:0], 2'b00};
  endfunction

  for (genvar lane = 0; lane < LANES; lane++) begin : g_lane
    wire  [ 7:0] first = bytes_i[16*lane+:8];
    wire  [ 7:0] second = bytes_i[16*lane+8+:8];
    logic [31:0] bits_q;
    logic [23:0] word_q;

    always_ff @(posedge clk_i) begin
      if (active_i[lane]) begin
        if (complete_q) begin
          if (narrow_q) word_q <= widen(18'(bits_q >> {spare_bits_q[3:1], 1'b0}));
          else word_q <= spare_bits_q[3] ? bits_q[31:8] : bits_q[23:0];
        end
        if (payload_i == 2'b11) bits_q <= {bits_q[15:0], first, second};
        else if (payload_i != 2'b00) bits_q <= {bits_q[23:0], payload_i[0] ? first : second};
      end
    end
    assign words_o[24*lane+:24] = word_q;
  end

  always_ff @(posedge clk_i) begin
    pixels_valid_o <= complete_q && !in_msa_q;
    msa_valid_o    <= complete_q && in_msa_q;
    if (rst_i || line_start_i || msa_start_i) begin
      in_msa_q     <= msa_start_i;
      narrow_q     <= six_bit_i && !msa_start_i;
      spare_bits_q <= payload_i[1] ? 5'd8 : 5'd0;
      complete_q   <= 1'b0;
    end else begin
      complete_q   <= !beyond_word[5];
      spare_bits_q <= beyond_word[5] ? spare_bits_q + arriving : beyond_word[4:0];
    end
  end
endmodule

`default_nettype wire
