// The EDID's EEPROM: a write-protected 24C02 at I2C address 50, on a supply of its own.
//
// The offset advances after each byte, wraps at 256 and survives a STOP. A written data byte is
// refused. There is no segment pointer and no clock stretching. clk_i must be at least 16 times SCL;
// it may stop, if it runs 8 clocks after either line changes. The reset is synchronous, and leaves
// the memory, which is written through the load port.
`default_nettype none

module ddc_eeprom (
    input  wire        clk_i,
    input  wire        rst_i,
    input  wire        load_i,
    input  wire  [7:0] load_address_i,
    input  wire  [7:0] load_data_i,
    input  wire        scl_i,
    input  wire        sda_i,
    output logic       sda_pull_o       // drive SDA low
);
  localparam logic [6:0] ADDRESS = 7'h50;

  typedef enum logic [1:0] {
    IDLE,
    TAKE_ADDRESS,
    TAKE_OFFSET,
    SEND
  } state_e;

  state_e state_q;
  logic [7:0] memory_q[256];
  logic [7:0] offset_q, stored_q, shift_q;
  logic [3:0] bits_q;  // rises of SCL in this byte; the ninth is the acknowledge
  logic scl, sda, scl_q, sda_q, reading_q;

  cdc_level #(.WIDTH(2)) i_lines (.clk_i, .async_i({scl_i, sda_i}), .level_o({scl, sda}));

  always_ff @(posedge clk_i) begin
    if (load_i) memory_q[load_address_i] <= load_data_i;
    stored_q <= memory_q[offset_q];
  end

  always_ff @(posedge clk_i) begin
    {scl_q, sda_q} <= {scl, sda};
    if (rst_i) begin
      state_q <= IDLE;
      {offset_q, sda_pull_o} <= '0;
    end else if (scl && scl_q && sda != sda_q) begin
      bits_q <= '0;
      if (sda) state_q <= IDLE;
      else state_q <= TAKE_ADDRESS;
    end else if (state_q != IDLE && scl && !scl_q) begin
      bits_q  <= bits_q + 4'd1;
      shift_q <= {shift_q[6:0], sda};
    end else if (state_q != IDLE && !scl && scl_q) begin
      sda_pull_o <= state_q == SEND && bits_q < 4'd8 && !shift_q[7];
      if (bits_q == 4'd8) begin
        reading_q <= shift_q[0];
        if (state_q == SEND) offset_q <= offset_q + 8'd1;
        else if (state_q == TAKE_OFFSET) {offset_q, sda_pull_o} <= {shift_q, 1'b1};
        else if (shift_q[7:1] == ADDRESS) sda_pull_o <= 1'b1;
        else state_q <= IDLE;
      end else if (bits_q == 4'd9) begin
        bits_q <= '0;
        if (state_q == TAKE_ADDRESS && !reading_q) begin
          state_q <= TAKE_OFFSET;
        end else if (state_q == TAKE_OFFSET || shift_q[0]) begin
          state_q <= IDLE;
        end else begin
          state_q    <= SEND;
          shift_q    <= stored_q;
          sda_pull_o <= !stored_q[7];
        end
      end
    end
  end
endmodule

`default_nettype wire
