// Sorts the stream's bytes, two symbol times a clock: pixel data, MSA, the VB-ID triples, and the
// rest. Fill, dummies and secondary packets are the rest, and nothing marks them for use.
// BS and BE are obeyed in any state, so a lost symbol costs one line at most.
// Bit 0 of a pair is the earlier symbol. Latency: one clock. The reset is synchronous.
`default_nettype none

module edp_framer (
    input  wire        clk_i,
    input  wire        rst_i,
    input  wire  [5:0] kinds_i,
    output logic       blanking_start_o,
    output logic [1:0] after_bs_o,        // data that follows BS: the VB-ID triples come first
    output logic       line_start_o,
    output logic       msa_start_o,
    output logic [1:0] payload_o          // data of the line or MSA last started
);
  localparam logic [2:0] SKIPPING = 3'd0;
  localparam logic [2:0] AFTER_BS = 3'd1;
  localparam logic [2:0] AFTER_SS = 3'd2;
  localparam logic [2:0] FILL = 3'd3;
  localparam logic [2:0] PIXELS = 3'd4;
  localparam logic [2:0] MSA = 3'd5;

  logic [2:0] state_q;

  function automatic [2:0] next_state(input [2:0] state, input [2:0] kind);
    next_state = state;
    case (kind)
      edp_pkg::KIND_DATA: if (state == AFTER_SS) next_state = SKIPPING;
      edp_pkg::KIND_BS: next_state = AFTER_BS;
      edp_pkg::KIND_BE: next_state = PIXELS;
      edp_pkg::KIND_FS: if (state == PIXELS) next_state = FILL;
      edp_pkg::KIND_FE: if (state == FILL) next_state = PIXELS;
      edp_pkg::KIND_SS:
      if (state == AFTER_SS) next_state = MSA;
      else if (state != PIXELS && state != FILL) next_state = AFTER_SS;
      edp_pkg::KIND_SE: if (state == MSA) next_state = SKIPPING;
      default: ;
    endcase
  endfunction

  wire [2:0] first = kinds_i[2:0];
  wire [2:0] second = kinds_i[5:3];
  wire [2:0] between = next_state(state_q, first);
  wire [1:0] data = {second == edp_pkg::KIND_DATA, first == edp_pkg::KIND_DATA};

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      state_q <= SKIPPING;
      {blanking_start_o, after_bs_o, line_start_o, msa_start_o, payload_o} <= '0;
    end else begin
      state_q <= next_state(between, second);
      blanking_start_o <= first == edp_pkg::KIND_BS || second == edp_pkg::KIND_BS;
      line_start_o <= first == edp_pkg::KIND_BE || second == edp_pkg::KIND_BE;
      msa_start_o <= (state_q == AFTER_SS && first == edp_pkg::KIND_SS)
                  || (between == AFTER_SS && second == edp_pkg::KIND_SS);
      payload_o <= data & {between[2], state_q[2]};
      after_bs_o <= data & {between == AFTER_BS, state_q == AFTER_BS && second != edp_pkg::KIND_BS};
    end
  end
endmodule

`default_nettype wire
