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
  // One bit for each state, and none set while bytes are skipped: two steps of a coded state in one
  // clock are too slow for an iCE40.
  localparam int AFTER_BS = 0, AFTER_SS = 1, FILL = 2, PIXELS = 3, MSA = 4;

  logic [4:0] state_q;

  function automatic [4:0] next_state(input [4:0] state, input [2:0] kind);
    logic bs, be, fs, fe, ss, se;
    {bs, be} = {kind == edp_pkg::KIND_BS, kind == edp_pkg::KIND_BE};
    {fs, fe} = {kind == edp_pkg::KIND_FS, kind == edp_pkg::KIND_FE};
    {ss, se} = {kind == edp_pkg::KIND_SS, kind == edp_pkg::KIND_SE};
    next_state[AFTER_BS] = bs || (state[AFTER_BS] && !be && !ss);
    next_state[AFTER_SS] = ss ? !(state[AFTER_SS] || state[PIXELS] || state[FILL])
                              : state[AFTER_SS] && !bs && !be && kind != edp_pkg::KIND_DATA;
    next_state[FILL] = state[PIXELS] ? fs : state[FILL] && !bs && !be && !fe;
    next_state[PIXELS] = be || (state[FILL] ? fe : state[PIXELS] && !bs && !fs);
    next_state[MSA] = ss ? state[AFTER_SS] : state[MSA] && !bs && !be && !se;
  endfunction

  // {next state, msa_start_o, after_bs_o, payload_o}
  function automatic [9:0] sort(input [4:0] state, input [2:0] earlier, input [2:0] later);
    logic [4:0] between;
    logic [1:0] data;
    between = next_state(state, earlier);
    data = {later == edp_pkg::KIND_DATA, earlier == edp_pkg::KIND_DATA};
    sort = {
      next_state(between, later),
      (state[AFTER_SS] && earlier == edp_pkg::KIND_SS) || (between[AFTER_SS] && later == edp_pkg::KIND_SS),
      data & {between[AFTER_BS], state[AFTER_BS] && later != edp_pkg::KIND_BS},
      data & {between[PIXELS] || between[MSA], state[PIXELS] || state[MSA]}
    };
  endfunction

  wire [2:0] first = kinds_i[2:0];
  wire [2:0] second = kinds_i[5:3];

  always_ff @(posedge clk_i) begin
    {blanking_start_o, line_start_o, msa_start_o} <= '0;
    if (rst_i) begin
      {state_q, after_bs_o, payload_o} <= '0;
    end else if (kinds_i == {2{edp_pkg::KIND_DATA}}) begin
      // As below, but most clocks are this case, and it simulates much faster.
      state_q[AFTER_SS] <= 1'b0;
      after_bs_o <= {2{state_q[AFTER_BS]}};
      payload_o <= {2{state_q[PIXELS] || state_q[MSA]}};
    end else begin
      {state_q, msa_start_o, after_bs_o, payload_o} <= sort(state_q, first, second);
      blanking_start_o <= first == edp_pkg::KIND_BS || second == edp_pkg::KIND_BS;
      line_start_o <= first == edp_pkg::KIND_BE || second == edp_pkg::KIND_BE;
    end
  end
endmodule

`default_nettype wire
