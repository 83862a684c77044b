/** Uniform matter of neutrons and protons, whatever model gives its energy. */

/**
 * It is moved to a state, and then read. That allocates nothing, which counts, since a sampler asks for millions of states.
 * Energies are per nucleon and in MeV, without the rest mass.
 */
export interface Nucleons {
  /** In MeV, of the neutron and the proton. */
  readonly masses: readonly [number, number];
  /** In fm⁻³. `setAsymmetry` must follow. */
  setDensity(n: number): void;
  /** δ = (n_n − n_p)/n */
  setAsymmetry(delta: number): void;
  readonly energy: number;
  /** Its derivatives in ln n and in δ. */
  readonly perLogDensity: number;
  readonly perAsymmetry: number;
  /** The second derivatives in those. The last is not finite in pure neutrons. */
  readonly perLogDensitySquared: number;
  readonly perBoth: number;
  readonly perAsymmetrySquared: number;
  /** Over the bare mass: Dirac's in a mean field, and otherwise Landau's in symmetric matter. */
  readonly effectiveMass: number;
}
