// Writes the connector's pins to a VCD of their own, for `panelsim check`. Unlike $dumpvars it needs
// no trace option, and leaves the testbench its own dump. An empty FILE turns it off.
`default_nettype none
// verilator lint_off BLKSEQ
// This is behaviour, and never becomes flip-flops.

module pin_recorder #(
    parameter     FILE = "panel.vcd",
    parameter int PINS = 1,
    parameter     NAMES = "clk",  // separated by spaces, the lowest pin first
    parameter int BUSES = 0,      // so many of the lowest pins are BITS wide
    parameter int BITS = 1
) (
    input wire [PINS+BUSES*(BITS-1)-1:0] pins_i
);
  // Inlined, it would take its parent's time unit in version 5.006.
  /*verilator no_inline_module*/

  localparam int FIRST_CODE = 65;

  int file = 0;
  time written = 0;
  logic started = 1'b0;

  initial begin
    int pin;
    if (FILE != "") file = $fopen(FILE, "w");
    if (file != 0) begin
      $fwrite(file, "$timescale 1ps $end\n$scope module connector $end\n");
      pin = 0;
      for (int n = $bits(NAMES) / 8; n >= 0 && pin < PINS; n--) begin
        if (n == $bits(NAMES) / 8) $fwrite(file, "$var wire %0d A ", BUSES > 0 ? BITS : 1);
        else if (8'(NAMES >> 8 * n) != " ") $fwrite(file, "%c", 8'(NAMES >> 8 * n));
        else begin
          pin++;
          if (pin < PINS) $fwrite(file, " $end\n$var wire %0d %c ", pin < BUSES ? BITS : 1, 8'(FIRST_CODE + pin));
        end
      end
      $fwrite(file, " $end\n$upscope $end\n$enddefinitions $end\n");
      #1 started = 1'b1;
    end else if (FILE != "") begin
      $display("%m: cannot write %0s", FILE);
    end
  end

  for (genvar pin = 0; pin < PINS; pin++) begin : g_pin
    localparam int WIDTH = pin < BUSES ? BITS : 1;
    localparam int LOWEST = pin < BUSES ? pin * BITS : pin + BUSES * (BITS - 1);
    // One vector, since version 5.006 of Verilator fails on a wait for a constant or for an alias of a clock.
    wire [WIDTH:0] watched = {started, pins_i[LOWEST+:WIDTH]};

    always @(watched) begin
      if (started) begin
        if ($time != written) $fwrite(file, "#%0d\n", $time);
        written = $time;
        $fwrite(file, "b%b %c\n", watched[WIDTH-1:0], 8'(FIRST_CODE + pin));
      end
    end
  end
endmodule

// verilator lint_on BLKSEQ
`default_nettype wire
