"""One RTL module under Icarus, clocked from Python."""
import re
import subprocess
from pathlib import Path

RTL = Path(__file__).resolve().parents[2] / "rtl"
BENCH = """module bench;
  reg [255:0] {inputs};
  integer count, clocks, fields;
  {name} {parameters} dut ({connections});
  initial forever begin
    fields = $fscanf(32'h8000_0000, "%d %d{input_formats}", count, clocks, {inputs});
    if (fields < 2) $finish;
    repeat (count) begin
      #1 {rise}
      #1 {fall}
    end
    #1 $display("{output_formats}", {outputs});
    $fflush;
  end
endmodule
"""


class Module:
    """Inputs start at zero and keep their values. Outputs are attributes, and are None while any bit is unknown."""

    def __init__(self, folder, name, **parameters):
        (source,) = RTL.glob(f"*/{name}.sv")
        ports = re.findall(r"^\s*(input|output) +(?:wire|logic) *(?:\[.*?\])? *(\w+)", source.read_text(), re.MULTILINE)
        self.inputs = {port: 0 for direction, port in ports if direction == "input"}
        self.outputs = {port: None for direction, port in ports if direction == "output"}
        self.clocks = [port for port in self.inputs if port.endswith("clk_i")]
        settings = ", ".join(f".{key}({value})" for key, value in parameters.items())
        (folder / "bench.sv").write_text(
            BENCH.format(
                name=name,
                parameters=f"#({settings})" if settings else "",
                inputs=", ".join(self.inputs),
                input_formats=" %h" * len(self.inputs),
                connections=", ".join(f".{port}({port})" for port in self.inputs),
                rise="".join(f"{port} = {{4{{clocks[{n}]}}}}; " for n, port in enumerate(self.clocks)) or ";",
                fall="".join(f"{port} = 0; " for port in self.clocks) or ";",
                outputs=", ".join(f"dut.{port}" for port in self.outputs),
                output_formats=" %h" * len(self.outputs),
            )
        )
        libraries = [f"-y{library}" for library in RTL.iterdir()]
        command = ["iverilog", "-g2012", "-Y.sv", *libraries, "-o", "bench", *RTL.glob("*/*_pkg.sv"), "bench.sv"]
        built = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        assert built.returncode == 0, built.stderr
        self.process = subprocess.Popen(
            ["vvp", "-n", "bench"], cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
        )

    def __getattr__(self, port):
        return self.outputs[port]

    def clock(self, count=1, only=None, **inputs):
        """Every clock rises `count` times, or the one named by `only` does."""
        assert inputs.keys() <= self.inputs.keys()
        self.inputs.update(inputs)
        clocks = 1 << self.clocks.index(only) if only else -1
        print(count, clocks, *(f"{value:x}" for value in self.inputs.values()), file=self.process.stdin)
        for port, text in zip(self.outputs, self.process.stdout.readline().split(), strict=True):
            self.outputs[port] = None if re.search("[xzXZ]", text) else int(text, 16)
        return self

    def set(self, **inputs):
        return self.clock(0, **inputs)

    def pulse(self, count=1, **inputs):
        """The inputs hold for these clocks only."""
        before = {port: self.inputs[port] for port in inputs}
        self.clock(count, **inputs)
        self.inputs.update(before)
        return self

    def reset(self, count=1, **inputs):
        return self.set(**inputs).pulse(count, **{port: 1 for port in self.inputs if port.endswith("rst_i")})

    def read(self, *ports):
        return tuple(self.outputs[port] for port in ports)

    def clocks_until(self, condition, limit=10000):
        """Gives how many clocks it took, or None."""
        return next((n for n in range(1, limit + 1) if condition(self.clock())), None)

    def close(self):
        self.process.kill()
        self.process.communicate()


def joined(values, width):
    """The first value goes in the low bits."""
    return sum(value << width * n for n, value in enumerate(values))


def split(number, width, count):
    return [number >> width * n & (1 << width) - 1 for n in range(count)]
