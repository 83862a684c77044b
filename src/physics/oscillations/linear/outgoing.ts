/** The outgoing wave of ℓ = 2 outside a star, in km with G = c = 1. */

/** ωr where the asymptotic series of the wave is exact to rounding. */
const FAR = 16;
/** A Taylor series reaches this part of the way to the horizon, and at most so many radians. So many terms then leave 1e-13. */
const REACH = { part: 1 / 3, phase: 2, terms: 30 };

/** Regge and Wheeler's function is Q = e^(iωr*) φ. These are φ and dφ/dr, each real and imaginary. */
type Wave = [number, number, number, number];

function asymptoticWave(m: number, omega: number, r: number): Wave {
  const wave: Wave = [0, 0, 0, 0];
  let [real, imaginary, realBefore, imaginaryBefore] = [1, 0, 0, 0];
  for (let j = 0; j < 2 * FAR; j++) {
    wave[0] += real;
    wave[1] += imaginary;
    wave[2] -= (j * real) / r;
    wave[3] -= (j * imaginary) / r;
    const ofTerm = (j * (j + 1) - 6) / (2 * omega * r * (j + 1));
    const ofBefore = (m * (j * j - 4)) / (omega * r * r * (j + 1));
    const nextReal = ofTerm * imaginary - ofBefore * imaginaryBefore;
    const nextImaginary = ofBefore * realBefore - ofTerm * real;
    realBefore = real;
    imaginaryBefore = imaginary;
    real = nextReal;
    imaginary = nextImaginary;
  }
  return wave;
}

/** The terms of a Taylor series, after two zeros. */
const reals = new Float64Array(REACH.terms + 2);
const imaginaries = new Float64Array(REACH.terms + 2);

/** From r to r + d, by the Taylor series of r²(r − 2m) φ″ + (2mr + 2iωr³) φ′ − 6(r − m) φ = 0. */
function moveWave(wave: Wave, m: number, omega: number, r: number, d: number): Wave {
  // The factors of φ″, of φ′ and iφ′, and of φ, by the powers of the part of the step.
  const [a0, a1, a2, a3] = [r * r * (r - 2 * m), (3 * r - 4 * m) * r * d, (3 * r - 2 * m) * d * d, d * d * d];
  const [b0, b1] = [2 * m * r * d, 2 * m * d * d];
  const turn = 2 * omega * d;
  const [t0, t1, t2, t3] = [turn * r * r * r, 3 * turn * r * r * d, 3 * turn * r * d * d, turn * d * d * d];
  const [c0, c1] = [-6 * (r - m) * d * d, -6 * d * d * d];
  const x = reals;
  const y = imaginaries;
  x[2] = wave[0];
  y[2] = wave[1];
  x[3] = d * wave[2];
  y[3] = d * wave[3];
  const moved: Wave = [x[2] + x[3], y[2] + y[3], wave[2], wave[3]];
  for (let n = 0, k = 2; n + 2 < REACH.terms; n++, k++) {
    const ofNext = (n + 1) * (a1 * n + b0);
    const ofOwn = n * (a2 * (n - 1) + b1) + c0;
    const ofLast = a3 * (n - 1) * (n - 2) + c1;
    const turnedX = t0 * (n + 1) * x[k + 1] + t1 * n * x[k] + t2 * (n - 1) * x[k - 1] + t3 * (n - 2) * x[k - 2];
    const turnedY = t0 * (n + 1) * y[k + 1] + t1 * n * y[k] + t2 * (n - 1) * y[k - 1] + t3 * (n - 2) * y[k - 2];
    const scale = -1 / (a0 * (n + 1) * (n + 2));
    x[k + 2] = scale * (ofNext * x[k + 1] + ofOwn * x[k] + ofLast * x[k - 1] - turnedY);
    y[k + 2] = scale * (ofNext * y[k + 1] + ofOwn * y[k] + ofLast * y[k - 1] + turnedX);
    const toSlope = (n + 2) / d;
    moved[0] += x[k + 2];
    moved[1] += y[k + 2];
    moved[2] += toSlope * x[k + 2];
    moved[3] += toSlope * y[k + 2];
  }
  return moved;
}

/** The real and imaginary parts of d ln Z/dr* at a radius, from Regge and Wheeler's function by Chandrasekhar's transformation. */
export function outgoing(m: number, radius: number, omega: number): [number, number] {
  let r = Math.max(FAR / omega, radius);
  let y = asymptoticWave(m, omega, r);
  while (r > radius && r < Number.POSITIVE_INFINITY) {
    const next = Math.max(r - Math.min(REACH.part * (r - 2 * m), REACH.phase / omega), radius);
    y = moveWave(y, m, omega, r, next - r);
    r = next;
  }
  const f = 1 - (2 * m) / radius;
  const slopes = [f * y[2] - omega * y[1], f * y[3] + omega * y[0]];
  const shape = (36 * m * m * f) / (radius * (2 * radius + 3 * m));
  const shapeSlope = shape * ((2 * m) / radius ** 2 - f / radius - (2 * f) / (2 * radius + 3 * m));
  const potential = (6 * f * (1 - m / radius)) / radius ** 2 - omega * omega;
  const z = [0, 1].map((part) => (24 + shape) * y[part] + 12 * m * slopes[part]);
  const dz = [0, 1].map((part) => (24 + shape) * slopes[part] + (shapeSlope + 12 * m * potential) * y[part]);
  const size = z[0] * z[0] + z[1] * z[1];
  // The imaginary part is the flux, which is the same as at infinity.
  return [(z[0] * dz[0] + z[1] * dz[1]) / size, (omega * (576 + 144 * (m * omega) ** 2)) / size];
}
