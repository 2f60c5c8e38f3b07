/** The Gaussian transform of a Slater function, and the trapezoid rule that samples it. */

import type { Radial } from "../../model/shell.ts";
import { gamma } from "../../numeric/gamma.ts";
import { HERMITE_LIMIT, hermiteFunction } from "../../numeric/hermite.ts";

/**
 * W(s) in R(r) r^power = ∫ W(s) e^(−sr²) d ln s, at each given value of 1/(2√s). For r^k e^(−ζr),
 *
 *     W = (2√s)^(−k) H_(k+1)(x) e^(−x²) / (2√π),    x = ζ/(2√s)
 *
 * It is added to the array that is given, if any.
 */
export function gaussianTransform(
  radial: Radial,
  power: number,
  halfWidths: Float64Array,
  W: Float64Array = new Float64Array(halfWidths.length),
): Float64Array {
  for (const { c, k: own, zeta } of radial) {
    const k = own + power;
    const H = hermiteFunction(k + 1);
    const whole = Number.isInteger(k) && k >= 0;
    for (let i = 0; i < W.length; i++) {
      const x = zeta * halfWidths[i];
      if (x >= HERMITE_LIMIT) continue;
      let factor = whole ? 1 : halfWidths[i] ** k;
      if (whole) for (let j = 0; j < k; j++) factor *= halfWidths[i];
      W[i] += (c * factor * H(x) * Math.exp(-x * x)) / (2 * Math.sqrt(Math.PI));
    }
  }
  return W;
}

/** Below this s, the transform of a product whose n add up to N has under 1e-15 of its weight: x^(2N) e^(−x²) is spent. */
export function smallestExponent(zeta: number, N: number): number {
  return (zeta * zeta) / (4 * (36 + 4 * N));
}

/**
 * The step in ln s at which the charge of r^(N−2) e^(−ζr) has this relative error. By Poisson's summation formula the
 * error is 2 |Γ(N + 1 + 2iω) / Γ(3/2 + iω)| Γ(3/2) / Γ(N + 1) at ω = 2π/step; Stirling's formula gives the moduli.
 */
export function trapezoidStep(N: number, error: number): number {
  const front = Math.sqrt(Math.PI) / gamma(N + 1);
  let omega = Math.max(12, N);
  while ((front * (2 * omega) ** (N + 0.5) * Math.exp((-Math.PI * omega) / 2)) / omega > error) omega += 0.25;
  return (2 * Math.PI) / omega;
}

/** The factor that turns ρ^M trig(M) e^(−pr²) into a term of order M. */
export function termFactor(M: number, p: number): number {
  return (Math.PI / p) ** 1.5 / (2 * p) ** M;
}

/** ∫ ρ^M e^(−pr²) d³r: a bound on the charge of either sign in such a Gaussian. */
export function absoluteCharge(M: number, p: number): number {
  return ((Math.PI / p) ** 1.5 * gamma(1 + M / 2)) / p ** (M / 2);
}
