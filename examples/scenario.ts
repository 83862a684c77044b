/** A whole scenario in one file: a wave on a string, whose ends let it out through a penalty. */
import { defineScenario, evolve, Lines } from "hartle/evolution";

const string = defineScenario({
  duration: 1.5,
  stabilityLimit: 1,
  settings: { width: { type: "number", minimum: 0.01, maximum: 1, default: 0.15, help: "of the pulse" } },
  start({ width }, refinement) {
    const cells = 100 * refinement;
    const lines = new Lines(["p", "q"], cells + 1, 2 / cells, -1);
    const { x, fields, rates, first, end } = lines;
    const pulse = (s: number): number => Math.exp(-((s / width) ** 2));
    fields.p.set(x.map(pulse));
    const operators = [
      lines.derivative(fields.q, rates.p),
      lines.derivative(fields.p, rates.q),
      lines.dissipation(fields.p, rates.p, 0.1),
    ];
    return {
      work: lines.work,
      state: lines.state,
      rate: lines.rate,
      extent: [-1, 1],
      rates() {
        for (const apply of operators) apply();
        rates.p[first] -= (fields.p[first] - fields.q[first]) / lines.endWeight;
        rates.p[end - 1] -= (fields.p[end - 1] + fields.q[end - 1]) / lines.endWeight;
      },
      crossing: () => lines.spacing,
      placeOf: (index) => lines.placeOf(index),
      measure(time) {
        const squares = fields.p.map((p, i) => (p - 0.5 * (pulse(x[i] - time) + pulse(x[i] + time))) ** 2);
        return { constraint: Math.sqrt(lines.integral(squares)), horizonMass: 0, probe: fields.p[first] };
      },
      profile: () => ({ x: lines.active(x), p: lines.active(fields.p) }),
    };
  },
});

console.log(
  `The error falls with order ${evolve(string, { convergence: true }).convergence?.constraintOrder?.toFixed(1)}.`,
);
