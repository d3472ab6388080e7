// Constants shared by the eDP receiver's modules.
// verilator lint_off UNUSEDPARAM
// Not every module uses every constant, and each is also built alone in tests.
package edp_pkg;
  // Decoded symbols: {is a K code, byte}.
  localparam logic [8:0] SYM_BS = 9'h1BC;  // K28.5, also the comma of the training patterns
  localparam logic [8:0] SYM_SR = 9'h11C;  // K28.0
  localparam logic [8:0] SYM_BF = 9'h17C;  // K28.3
  localparam logic [8:0] SYM_BE = 9'h1FB;  // K27.7
  localparam logic [8:0] SYM_FS = 9'h1FE;  // K30.7
  localparam logic [8:0] SYM_FE = 9'h1F7;  // K23.7
  localparam logic [8:0] SYM_SS = 9'h15C;  // K28.2
  localparam logic [8:0] SYM_SE = 9'h1FD;  // K29.7
  localparam logic [8:0] SYM_D11_6 = 9'h0CB;

  // What a symbol time means to the framer.
  localparam logic [2:0] KIND_DATA = 3'd0;
  localparam logic [2:0] KIND_BS = 3'd1;  // BS or SR
  localparam logic [2:0] KIND_BE = 3'd2;
  localparam logic [2:0] KIND_FS = 3'd3;
  localparam logic [2:0] KIND_FE = 3'd4;
  localparam logic [2:0] KIND_SS = 3'd5;
  localparam logic [2:0] KIND_SE = 3'd6;
  localparam logic [2:0] KIND_OTHER = 3'd7;

  // DPCD 102, bits 1:0.
  localparam logic [1:0] PATTERN_NONE = 2'd0;
  localparam logic [1:0] PATTERN_TPS1 = 2'd1;
  localparam logic [1:0] PATTERN_TPS2 = 2'd2;
  localparam logic [1:0] PATTERN_TPS3 = 2'd3;

  // First byte of an AUX reply.
  localparam logic [7:0] REPLY_ACK = 8'h00;
  localparam logic [7:0] REPLY_NACK = 8'h10;
  localparam logic [7:0] REPLY_DEFER = 8'h20;
  localparam logic [7:0] REPLY_I2C_NACK = 8'h40;
  localparam logic [7:0] REPLY_I2C_DEFER = 8'h80;

  // The load port's address map; docs/edp.md describes it.
  localparam logic [10:0] LOAD_EDID = 11'h000;
  localparam logic [10:0] LOAD_DPCD_000 = 11'h400;
  localparam logic [10:0] LOAD_DPCD_400 = 11'h410;
  localparam logic [10:0] LOAD_DPCD_700 = 11'h420;
  localparam logic [10:0] LOAD_OPTIONS = 11'h430;

  // Of a mask of active lanes, which is 1, 2 or 4 ones from bit 0, or none.
  function automatic [2:0] lane_count(input [3:0] active);
    lane_count = active[3:2] != 2'b00 ? 3'd4 : active[1] ? 3'd2 : 3'(active[0]);
  endfunction
endpackage
// verilator lint_on UNUSEDPARAM
