// Picks DE and a pixel out of one channel's aligned words. HS and VS are ignored, as in any DE-only
// panel. A jeida-18 pixel is left-aligned in its bytes. Latency: one clock.
`default_nettype none

module lvds_unmapper (
    input  wire         clk_i,
    input  wire  [ 1:0] mapping_i,  // 0 jeida-18, 1 jeida-24, 2 vesa-24
    input  wire         mirror_i,   // slot 6 comes first
    input  wire  [27:0] words_i,
    output logic        de_o,
    output logic [23:0] pixel_o
);
  function automatic [6:0] reverse(input [6:0] word);
    logic [6:0] swapped;
    swapped = {word[2:0], word[3], word[6:4]};
    reverse = (swapped & 7'b0101010) | ((swapped & 7'b0010001) << 2) | ((swapped & 7'b1000100) >> 2);
  endfunction

  // With slot 0 on top, the three low pairs are one number: DE, VS, HS, then six bits each of blue,
  // green and red. The fourth pair has two more bits of each.
  function automatic [24:0] unmap(input [27:0] words, input [1:0] mapping, input mirror);
    // verilator lint_off UNUSEDSIGNAL
    logic [27:0] bits;  // VS, HS and the spare bit go nowhere
    // verilator lint_on UNUSEDSIGNAL
    bits = mirror ? words : {reverse(words[27:21]), reverse(words[20:14]), reverse(words[13:7]), reverse(words[6:0])};
    if (mapping == 2'd0) bits[27:21] = '0;
    if (mapping[1]) unmap = {bits[20], bits[22:21], bits[5:0], bits[24:23], bits[11:6], bits[26:25], bits[17:12]};
    else unmap = {bits[20], bits[5:0], bits[22:21], bits[11:6], bits[24:23], bits[17:12], bits[26:25]};
  endfunction

  always_ff @(posedge clk_i) {de_o, pixel_o} <= unmap(words_i, mapping_i, mirror_i);
endmodule

`default_nettype wire
