// Decodes two 8b/10b symbols a clock. Bit 0 of a code is "a", the first on the wire. The caller keeps
// the running disparity: this module says what each code needs and what it leaves. Latency: one clock.
`default_nettype none

module edp_8b10b_decoder #(
    // 1: a ROM that is filled at configuration, for FPGAs and fast simulation. 0: gates, for ASICs.
    parameter bit USE_ROM = 1'b1
) (
    input  wire         clk_i,
    input  wire  [19:0] codes_i,
    // Each is {leaves positive, leaves negative, needs positive, needs negative, illegal, is K, byte}.
    output logic [13:0] first_o,
    output logic [13:0] second_o
);
  // {legal, EDCBA} of a block written abcdei.
  function automatic [5:0] decode_six(input [5:0] block);
    case (block)
      6'b100111, 6'b011000: decode_six = {1'b1, 5'd0};
      6'b011101, 6'b100010: decode_six = {1'b1, 5'd1};
      6'b101101, 6'b010010: decode_six = {1'b1, 5'd2};
      6'b110001:            decode_six = {1'b1, 5'd3};
      6'b110101, 6'b001010: decode_six = {1'b1, 5'd4};
      6'b101001:            decode_six = {1'b1, 5'd5};
      6'b011001:            decode_six = {1'b1, 5'd6};
      6'b111000, 6'b000111: decode_six = {1'b1, 5'd7};
      6'b111001, 6'b000110: decode_six = {1'b1, 5'd8};
      6'b100101:            decode_six = {1'b1, 5'd9};
      6'b010101:            decode_six = {1'b1, 5'd10};
      6'b110100:            decode_six = {1'b1, 5'd11};
      6'b001101:            decode_six = {1'b1, 5'd12};
      6'b101100:            decode_six = {1'b1, 5'd13};
      6'b011100:            decode_six = {1'b1, 5'd14};
      6'b010111, 6'b101000: decode_six = {1'b1, 5'd15};
      6'b011011, 6'b100100: decode_six = {1'b1, 5'd16};
      6'b100011:            decode_six = {1'b1, 5'd17};
      6'b010011:            decode_six = {1'b1, 5'd18};
      6'b110010:            decode_six = {1'b1, 5'd19};
      6'b001011:            decode_six = {1'b1, 5'd20};
      6'b101010:            decode_six = {1'b1, 5'd21};
      6'b011010:            decode_six = {1'b1, 5'd22};
      6'b111010, 6'b000101: decode_six = {1'b1, 5'd23};
      6'b110011, 6'b001100: decode_six = {1'b1, 5'd24};
      6'b100110:            decode_six = {1'b1, 5'd25};
      6'b010110:            decode_six = {1'b1, 5'd26};
      6'b110110, 6'b001001: decode_six = {1'b1, 5'd27};
      6'b001110:            decode_six = {1'b1, 5'd28};
      6'b001111, 6'b110000: decode_six = {1'b1, 5'd28};
      6'b101110, 6'b010001: decode_six = {1'b1, 5'd29};
      6'b011110, 6'b100001: decode_six = {1'b1, 5'd30};
      6'b101011, 6'b010100: decode_six = {1'b1, 5'd31};
      default:              decode_six = '0;
    endcase
  endfunction

  // HGF of a block written fghj.
  function automatic [2:0] decode_four(input [3:0] block);
    case (block)
      4'b1011, 4'b0100: decode_four = 3'd0;
      4'b1001:          decode_four = 3'd1;
      4'b0101:          decode_four = 3'd2;
      4'b1100, 4'b0011: decode_four = 3'd3;
      4'b1101, 4'b0010: decode_four = 3'd4;
      4'b1010:          decode_four = 3'd5;
      4'b0110:          decode_four = 3'd6;
      default:          decode_four = 3'd7;
    endcase
  endfunction

  // Bit n is set when the block has exactly n ones. Shifting, not adding, keeps carry chains out.
  function automatic [6:0] weigh(input [5:0] block);
    integer n;
    weigh = 7'd1;
    for (n = 0; n < 6; n = n + 1) if (block[n]) weigh = weigh << 1;
  endfunction

  // For each six-bit block: {weigh, decode_six}, in sixteen bits.
  function automatic [1023:0] tabulate(input int blocks);
    integer n;
    tabulate = '0;
    for (n = blocks - 1; n >= 0; n = n - 1) tabulate = {tabulate[1007:0], 3'd0, weigh(n[5:0]), decode_six(n[5:0])};
  endfunction
  localparam logic [1023:0] BLOCKS = tabulate(64);

  function automatic [13:0] decode(input [9:0] code);
    logic [5:0] six;
    logic [3:0] four;
    logic [4:0] low;
    logic [1:0] six_needs, six_leaves, four_needs, four_leaves;  // {positive, negative}
    logic legal, heavy, light, k28, kx7, primary7, alternate7, run_of_five;

    six = {code[0], code[1], code[2], code[3], code[4], code[5]};
    four = {code[6], code[7], code[8], code[9]};
    legal = BLOCKS[16*six+5];
    low = BLOCKS[16*six+:5];

    heavy = |BLOCKS[16*six+10+:3];
    light = |BLOCKS[16*six+6+:3];
    six_needs = {light || six == 6'b000111, heavy || six == 6'b111000};
    six_leaves = {heavy || six == 6'b000111, light || six == 6'b111000};
    heavy = |BLOCKS[16*four+9+:2];
    light = |BLOCKS[16*four+6+:2];
    four_needs = {light || four == 4'b0011, heavy || four == 4'b1100};
    four_leaves = {heavy || four == 4'b0011, light || four == 4'b1100};

    // x.7 takes its alternate form in K codes, and where the primary would make five equal bits.
    k28 = six == 6'b001111 || six == 6'b110000;
    primary7 = four == 4'b1110 || four == 4'b0001;
    alternate7 = four == 4'b0111 || four == 4'b1000;
    kx7 = alternate7 && (low == 5'd23 || low == 5'd27 || low == 5'd29 || low == 5'd30);
    run_of_five = six[1:0] == {2{four[2]}};
    if (four == 4'b0000 || four == 4'b1111) legal = 1'b0;
    if (primary7 && (run_of_five || k28)) legal = 1'b0;
    if (alternate7 && !(run_of_five || k28 || kx7)) legal = 1'b0;
    if (six_leaves != 2'b00 && four_needs == ~six_leaves) legal = 1'b0;

    decode = {
      four_leaves != 2'b00 ? four_leaves : six_leaves,
      six_needs != 2'b00 ? six_needs : four_needs,
      !legal,
      legal && (k28 || kx7),
      decode_four(six == 6'b110000 ? ~four : four),
      low
    };
  endfunction

  if (USE_ROM) begin : g_rom
    logic [13:0] rom[1024];
    // As constants, since Yosys takes hours to inline the function a thousand times.
    for (genvar code = 0; code < 1024; code++) begin : g_code
      localparam logic [13:0] DECODED = decode(10'(code));
      initial rom[code] = DECODED;
    end
    always_ff @(posedge clk_i) begin
      first_o  <= rom[codes_i[9:0]];
      second_o <= rom[codes_i[19:10]];
    end
  end else begin : g_gates
    always_ff @(posedge clk_i) begin
      first_o  <= decode(codes_i[9:0]);
      second_o <= decode(codes_i[19:10]);
    end
  end
endmodule

`default_nettype wire
