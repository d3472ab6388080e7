// AUX transactions: native reads and writes of the DPCD, and I2C-over-AUX to the EDID memory.
//
// The EDID is at I2C address 50 and its segment pointer at 30. The offset survives an I2C STOP and
// the segment does not. A malformed request gets no reply. The options make the sink as slow as
// real ones can be. The reset is synchronous.
`default_nettype none

module edp_aux_transaction (
    input  wire         clk_i,
    input  wire         rst_i,
    // Options
    input  wire  [ 2:0] edid_segments_i,
    input  wire  [ 7:0] native_defers_i,  // DEFERs before each native request is served
    input  wire  [ 7:0] i2c_defers_i,     // the same for each I2C request that moves data
    input  wire  [ 3:0] i2c_burst_i,      // most bytes in an I2C reply, less one
    // From the receiver
    input  wire         rx_start_i,
    input  wire         rx_byte_valid_i,
    input  wire  [ 7:0] rx_byte_i,
    input  wire         rx_stop_i,
    // To the transmitter
    output logic        tx_start_o,
    output wire         tx_more_o,
    output wire  [ 7:0] tx_byte_o,
    input  wire         tx_taken_i,
    // DPCD. Read data may lag the address by a few clocks.
    output logic [19:0] address_o,
    output wire         read_o,           // the byte at address_o has gone out
    output wire         write_o,
    output logic [ 7:0] write_data_o,
    input  wire         writable_i,
    input  wire  [ 7:0] read_data_i,
    // EDID memory, likewise
    output wire         edid_selected_o,
    output wire  [ 9:0] edid_address_o,
    input  wire  [ 7:0] edid_data_i,
    output wire         busy_o
);
  localparam logic [19:0] I2C_EDID = 20'h50;
  localparam logic [19:0] I2C_SEGMENT = 20'h30;

  typedef enum logic [2:0] {
    LISTEN,
    DECIDE,
    FETCH,
    WRITE,
    REPLY_CODE,
    REPLY_COUNT,
    REPLY_DATA,
    FINISH
  } state_e;

  state_e state_q;
  logic [7:0] payload_q[16];
  logic [7:0] length_q, code_q, deferred_q, offset_q;
  logic [4:0] received_q;  // saturates
  logic [3:0] command_q, index_q;
  logic [1:0] segment_q;
  logic with_count_q, with_data_q;

  wire native = command_q[3];
  wire middle_of_transaction = command_q[2];
  wire reads = command_q[1:0] == 2'b01;
  wire writes = command_q[1:0] == 2'b00;
  wire address_only = received_q == 5'd3;
  wire known_command = native ? command_q[2:1] == 2'b00 : command_q[1:0] != 2'b11;
  wire well_formed = known_command && (address_only ? !native
      : length_q < 8'd16 && received_q == (writes ? 5'(length_q) + 5'd5 : 5'd4));

  wire sets_segment = address_o == I2C_SEGMENT && writes && !address_only;
  wire i2c_refused = address_o == I2C_SEGMENT
      ? reads || (sets_segment && write_data_o >= 8'(edid_segments_i))
      : address_o != I2C_EDID;
  // A write-status poll counts towards the deferred write that it asks about.
  wire may_defer = native || !address_only || (!reads && !writes);
  wire defers = may_defer && deferred_q < (native ? native_defers_i : i2c_defers_i);

  assign busy_o = state_q != LISTEN;
  assign write_o = state_q == WRITE;
  assign read_o = state_q == REPLY_DATA && tx_taken_i && native;
  assign edid_selected_o = !native;
  assign edid_address_o = {segment_q, offset_q};
  assign tx_more_o = state_q != LISTEN;
  assign tx_byte_o = state_q == REPLY_CODE ? code_q
                   : state_q == REPLY_COUNT ? 8'(index_q) : native ? read_data_i : edid_data_i;

  always_ff @(posedge clk_i) begin
    if (rx_byte_valid_i && received_q >= 5'd4) payload_q[4'(received_q-5'd4)] <= rx_byte_i;
    write_data_o <= payload_q[index_q];
  end

  always_ff @(posedge clk_i) begin
    tx_start_o <= 1'b0;
    if (rst_i) begin
      state_q <= LISTEN;
      {received_q, command_q, deferred_q, offset_q, segment_q} <= '0;
    end else begin
      case (state_q)
        LISTEN: begin
          index_q <= '0;
          if (rx_start_i) received_q <= '0;
          if (rx_byte_valid_i) begin
            if (received_q != '1) received_q <= received_q + 5'd1;
            case (received_q)
              5'd0: {command_q, address_o[19:16]} <= rx_byte_i;
              5'd1: address_o[15:8] <= rx_byte_i;
              5'd2: address_o[7:0] <= rx_byte_i;
              5'd3: length_q <= rx_byte_i;
              default: ;
            endcase
          end
          if (rx_stop_i && well_formed) state_q <= DECIDE;
        end

        DECIDE: begin
          state_q <= REPLY_CODE;
          tx_start_o <= 1'b1;
          code_q <= edp_pkg::REPLY_ACK;
          {with_count_q, with_data_q} <= '0;
          if (!native && i2c_refused) begin
            code_q <= edp_pkg::REPLY_I2C_NACK;
            with_count_q <= sets_segment;
          end else begin
            // A deferred I2C write is not sent again, so it takes effect on arrival.
            if (!native && writes && !address_only) begin
              if (sets_segment) segment_q <= write_data_o[1:0];
              else offset_q <= write_data_o;
            end
            if (may_defer) deferred_q <= defers ? deferred_q + 8'd1 : '0;
            if (defers) code_q <= native ? edp_pkg::REPLY_DEFER : edp_pkg::REPLY_I2C_DEFER;
            else if (native && writes) state_q <= WRITE;
            else with_data_q <= reads && !address_only;
            if (!native && length_q[3:0] > i2c_burst_i) length_q <= 8'(i2c_burst_i);
          end
        end

        // The turnaround gap is long enough for sixteen of these rounds.
        FETCH: state_q <= WRITE;
        WRITE:
        if (!writable_i) begin
          state_q      <= REPLY_CODE;
          code_q       <= edp_pkg::REPLY_NACK;
          with_count_q <= 1'b1;
        end else if (index_q == length_q[3:0]) begin
          state_q <= REPLY_CODE;
        end else begin
          state_q   <= FETCH;
          index_q   <= index_q + 4'd1;
          address_o <= address_o + 20'd1;
        end

        REPLY_CODE:
        if (tx_taken_i) begin
          if (with_count_q) state_q <= REPLY_COUNT;
          else if (with_data_q) state_q <= REPLY_DATA;
          else state_q <= FINISH;
        end
        REPLY_COUNT: if (tx_taken_i) state_q <= FINISH;
        REPLY_DATA:
        if (tx_taken_i) begin
          index_q <= index_q + 4'd1;
          if (native) address_o <= address_o + 20'd1;
          else offset_q <= offset_q + 8'd1;
          if (index_q == length_q[3:0]) state_q <= FINISH;
        end

        default: begin
          state_q <= LISTEN;
          if (!native && !middle_of_transaction && code_q != edp_pkg::REPLY_I2C_DEFER) segment_q <= '0;
        end
      endcase
    end
  end
endmodule

`default_nettype wire
