// Descrambles the aligned lanes and names each symbol time's control symbol.
//
// Aligned lanes reset together, so one LFSR (x^16 + x^5 + x^4 + x^3 + 1) serves them all, and lane 0
// speaks for the control symbols. Nothing is known before the first SR: synced_o says one has come.
// In enhanced framing any two right symbols of SR BF BF SR, one of them an SR, reset the LFSR.
// The earlier symbol is in the low bits. Latency: two clocks. The reset is synchronous.
`default_nettype none

module edp_descrambler #(
    parameter int LANES = 4
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 enhanced_i,
    input  wire                 alternate_seed_i,
    input  wire                 bypass_i,
    // verilator lint_off UNUSEDSIGNAL
    input  wire  [18*LANES-1:0] symbols_i,  // only lane 0's K flags are needed
    // verilator lint_on UNUSEDSIGNAL
    output wire  [16*LANES-1:0] bytes_o,
    output logic [         5:0] kinds_o,
    output logic                synced_o
);
  // The register is kept bit-reversed, which makes its low byte the key.
  logic [15:0] lfsr_q;
  logic [4:0] sr_q;  // which of the last five symbols were SR, the newest on top
  logic [4:1] bf_q;
  logic [5:0] kinds_q;

  function automatic [15:0] advance(input [15:0] lfsr);
    logic [15:0] key;
    key = {lfsr[7:0], 8'h00};
    advance = (lfsr >> 8) ^ key ^ (key >> 3) ^ (key >> 4) ^ (key >> 5);
  endfunction

  function automatic [2:0] kind_of(input [8:0] symbol);
    if (!symbol[8]) kind_of = edp_pkg::KIND_DATA;
    else
      case (symbol)
        edp_pkg::SYM_BS, edp_pkg::SYM_SR: kind_of = edp_pkg::KIND_BS;
        edp_pkg::SYM_BE: kind_of = edp_pkg::KIND_BE;
        edp_pkg::SYM_FS: kind_of = edp_pkg::KIND_FS;
        edp_pkg::SYM_FE: kind_of = edp_pkg::KIND_FE;
        edp_pkg::SYM_SS: kind_of = edp_pkg::KIND_SS;
        edp_pkg::SYM_SE: kind_of = edp_pkg::KIND_SE;
        default: kind_of = edp_pkg::KIND_OTHER;
      endcase
  endfunction

  wire [1:0] filler = bf_q[2:1] | bf_q[3:2];
  wire [1:0] resets = !enhanced_i ? sr_q[4:3]
                    : (sr_q[1:0] & sr_q[4:3]) | (filler & (sr_q[1:0] | sr_q[4:3]));
  wire [15:0] seed = alternate_seed_i ? 16'h7FFF : 16'hFFFF;
  wire [15:0] second = resets[0] ? seed : advance(lfsr_q);
  wire [15:0] key = bypass_i ? 16'd0 : {second[7:0], lfsr_q[7:0]};

  for (genvar lane = 0; lane < LANES; lane++) begin : g_lane
    logic [15:0] scrambled_q, plain_q;
    always_ff @(posedge clk_i) begin
      plain_q     <= scrambled_q ^ key;
      scrambled_q <= {symbols_i[18*lane+9+:8], symbols_i[18*lane+:8]};
    end
    assign bytes_o[16*lane+:16] = plain_q;
  end

  always_ff @(posedge clk_i) begin
    kinds_o <= kinds_q;
    kinds_q <= {kind_of(symbols_i[17:9]), kind_of(symbols_i[8:0])};
    sr_q <= {symbols_i[17:9] == edp_pkg::SYM_SR, symbols_i[8:0] == edp_pkg::SYM_SR, sr_q[4:2]};
    bf_q <= {symbols_i[17:9] == edp_pkg::SYM_BF, symbols_i[8:0] == edp_pkg::SYM_BF, bf_q[4:3]};
    lfsr_q <= resets[1] ? seed : advance(second);
    if (rst_i) synced_o <= 1'b0;
    else if (resets != 2'b00) synced_o <= 1'b1;
  end
endmodule

`default_nettype wire
