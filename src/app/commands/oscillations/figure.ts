/** The waves of a ringing star, its surface, and their spectrum. */

import { clamp } from "../../../core/index.js";
import type { Panel, Series } from "../../../io/plots/index.js";
import { evenGrid, maxAbs } from "../../../numerics/index.js";
import type { Oscillation } from "../../../physics/oscillations/index.js";

const SURFACES = { surface00: "ℓ = 0", surface20: "ℓ = 2, m = 0", surface22Cos: "ℓ = 2, m = 2" };
/** Of a series in time, and of the spectrum. */
const SHOWN_SAMPLES = 200;
const FREQUENCIES = 900;

/** Amplitudes under a Hann window. */
function fourierSpectrum(signal: Float64Array, times: Float64Array, frequencies: Float64Array): Float64Array {
  const mean = signal.reduce((sum, value) => sum + value) / signal.length;
  const tapered = signal.map(
    (value, i) => ((value - mean) * 4 * Math.sin((Math.PI * (i + 0.5)) / signal.length) ** 2) / signal.length,
  );
  return frequencies.map((frequency) =>
    Math.hypot(
      ...[Math.cos, Math.sin].map((wave) =>
        tapered.reduce((sum, value, i) => sum + value * wave(2 * Math.PI * frequency * times[i]), 0),
      ),
    ),
  );
}

export function oscillationPanels({ series, modes }: Oscillation): Panel[] {
  const { time } = series;
  const x = { label: "Time (ms)" };
  const moving = Object.entries(SURFACES).filter(([key], k) => k === 0 || maxAbs(series[key]) > 0);
  const start = (values: Float64Array, scale: number): Pick<Series, "x" | "y" | "style"> => ({
    x: time.subarray(0, SHOWN_SAMPLES),
    y: values.subarray(0, SHOWN_SAMPLES).map((value) => scale * value),
    style: "line",
  });
  const strains = Object.entries({ plus: "h+", cross: "h×" }).filter(([key], k) => k === 0 || maxAbs(series[key]) > 0);
  const panels: Panel[] = [
    {
      x,
      y: { label: "Strain" },
      series: strains.map(([key, label], k) => ({ ...start(series[key], 1), label, colour: 4 + k })),
    },
    {
      x,
      y: { label: "Change of the radius (%)" },
      series: moving.map(([key, label], colour) => ({ ...start(series[key], 100), label, colour })),
    },
  ];
  if (modes.length === 0) return panels;
  const frequencies = evenGrid(0, 1.25e-3 * Math.max(...modes.map(({ frequency }) => frequency)), FREQUENCIES);
  // Longer records would have lines too narrow for these frequencies.
  const spectra = moving.map(([key]) => fourierSpectrum(series[key].subarray(0, 2 * FREQUENCIES), time, frequencies));
  const top = Math.max(...spectra.map(maxAbs));
  return [
    ...panels,
    {
      x: { label: "Frequency (kHz)" },
      y: { label: "Amplitude of the surface", log: true, domain: [1e-4 * top, 5 * top] },
      series: moving.map(([, label], colour) => ({
        x: frequencies,
        y: spectra[colour].map((value) => Math.max(value, 1e-4 * top)),
        style: "line",
        colour,
        label,
      })),
      captions: modes.map(({ name, frequency, amplitude }) => ({
        x: 1e-3 * Math.abs(frequency),
        y: 2 * clamp(amplitude, 1e-3 * top, top),
        text: name,
      })),
    },
  ];
}
