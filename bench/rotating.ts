/** Rotating stars beside LORENE's Nrotstar, on the 3 domains of 33 × 17 of its own example. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { modelEos } from "hartle/eos";
import { rotatingStar } from "hartle/rotating";
import { bestOf, figure, goal, hartle, peakMemory, report, seconds } from "./harness.js";
import { buildLorene, POLYTROPE, POLYTROPE_FILE, runLorene, writeParameters } from "./lorene.js";

const CENTRE = 0.227823853;

const COMMANDS = [
  "modes sly --mass 1.4",
  "modes dd2 --count 20",
  "modes mean-field:base=fsugold2 --count 60 --overtones 5 --frozen",
  "rotate apr4 --kepler --mass 2",
  "rotate dd2 --kepler --count 20",
  "rotate h4 --frequency 600 --count 60",
];

function commands(): void {
  const times = bestOf(
    3,
    COMMANDS.map((command) => () => seconds(() => hartle(...command.split(" ")))),
  );
  report(
    "Modes and rotating stars, as whole commands",
    COMMANDS.map((command, k) => [command, figure(times[k], "s")]),
  );
}

export async function rotating(): Promise<void> {
  commands();
  const cwd = buildLorene("Nrotstar");
  if (!cwd) return;
  writeFileSync(join(cwd, "par_eos.d"), POLYTROPE_FILE);
  const eos = modelEos(POLYTROPE);
  const rows = [347, 793].flatMap((frequency) => {
    writeParameters(cwd, "Parameters/GR/Kepler/par_rot.d", {
      "ent_c ": CENTRE,
      "freq_si ": frequency,
      "fact_omega ": 1,
      "freq_ini_si ": 300,
      "graph ": 0,
    });
    let printed = "";
    const solve = (): number[] => {
      const { grv2, grv3 } = rotatingStar(eos, { centralEnthalpy: CENTRE, frequency });
      return [grv2 ?? 1, grv3 ?? 1];
    };
    const [theirs, ours] = bestOf(3, [
      () => seconds(() => (printed = runLorene(cwd, "nrotstar"))),
      () => seconds(() => Array.from({ length: 20 }, solve)) / 20,
    ]);
    const virial = (errors: number[]): string => `virial error ${figure(Math.max(...errors.map(Math.abs)))}`;
    return [
      [
        `Nrotstar, ${frequency} Hz`,
        figure(theirs, "s"),
        virial([...printed.matchAll(/^GRV\d: (\S+)/gm)].slice(-2).map((match) => Number(match[1]))),
      ],
      [
        "library",
        figure(1e3 * ours, "ms"),
        `${virial(solve())}, ${figure(theirs / ours)} times faster`,
        goal(theirs / ours, "≥", 10),
      ],
    ];
  });
  const memory = peakMemory("rotate", POLYTROPE, "--central-enthalpy", String(CENTRE), "--frequency", "793");
  report("One rotating polytrope, one thread", [
    ...rows,
    ["memory of the command", figure(memory, "MB"), "", goal(memory, "≤", 200)],
  ]);
}
