/**
 * The potential of a charge f(r) Σ_L r^(D−L) H_L about one centre is Σ_L v_L(r) H_L, with
 *
 *     v_L = 4π/(2L + 1) [r^(−2L−1) ∫₀^r f s^(D+L+2) ds + ∫_r^∞ f s^(D−L+1) ds]        Bağcı and Hoggan 2015, eq. (15)
 */
import { addInteger, decimal } from "../../../numeric/decimal.ts";
import { pi, power } from "../../../numeric/wide/elementary.ts";
import { headIntegrals, tailIntegrals } from "../../../numeric/wide/incomplete-gamma.ts";
import { addMultiple, tailPolynomial } from "../../../numeric/wide/polynomial.ts";
import type { Scalar } from "../../../numeric/wide/scalar.ts";
import type { Factor, Radial } from "./factor.ts";
import { type Frame, NO_DECAY, scaledExponent } from "./frame.ts";

function strength({ F }: Frame, L: number): Scalar {
  return pi(F)
    .times(4)
    .over(2 * L + 1);
}

/** v_L as a point multipole and the exponential that screens it, for a charge whose power of r is a whole number. */
export function potentialTerms(frame: Frame, { radial, angular }: Factor, L: number): [Radial, Radial] {
  const { F } = frame;
  const inverse = F.one.div(scaledExponent(frame, radial.zeta));
  const tail = (k: number): Scalar[] => {
    const p: Scalar[] = [];
    addMultiple(F, p, strength(frame, L), radial.coefficients, radial.power.value + angular.degree + k);
    return tailPolynomial(p, inverse);
  };
  const [inner, outer] = [tail(L + 2), tail(1 - L)];
  // The highest power cancels.
  const screening = inner.slice(0, -1).map((c, j) => (j > 2 * L ? outer[j - 2 * L - 1].sub(c) : c.neg()));
  const lowest = decimal(BigInt(-2 * L - 1));
  return [
    { power: lowest, zeta: NO_DECAY, coefficients: [inner[0]] },
    { power: lowest, zeta: radial.zeta, coefficients: screening },
  ];
}

/** The v_L at one r, for each of the degrees L and for any charge. */
export function potentialFunction(
  frame: Frame,
  { radial, angular }: Factor,
  degrees: number[],
): (r: Scalar) => Scalar[] {
  const { F } = frame;
  const zeta = scaledExponent(frame, radial.zeta);
  const [low, high] = [Math.min(...degrees), Math.max(...degrees)];
  const count = high - low + radial.coefficients.length;
  const [innerOrder, outerOrder] = [low + 3, 2 - high].map((k) => addInteger(radial.power, angular.degree + k));
  return (r) => {
    const [inner, outer] = [headIntegrals(innerOrder, count, zeta, r), tailIntegrals(outerOrder, count, zeta, r)];
    return degrees.map((L) =>
      F.dot(radial.coefficients, inner, L - low)
        .div(power(r, 2 * L + 1))
        .add(F.dot(radial.coefficients, outer, high - L))
        .mul(strength(frame, L)),
    );
  };
}
