/** Fields and field gradients at the very centre of an orbital. */
import { addDecimals, decimal, displacement, samePoint } from "../../../numeric/decimal.ts";
import { CalculationError } from "../../../numeric/errors.ts";
import { bigFloats } from "../../../numeric/wide/big-float.ts";
import { complex, complexOver, parts } from "../../../numeric/wide/complex.ts";
import { pi } from "../../../numeric/wide/elementary.ts";
import { goodBits } from "../../../numeric/wide/rising.ts";
import type { Arithmetic, Scalar } from "../../../numeric/wide/scalar.ts";
import { evaluatorAt, multiplyTrivariates, sphereMean } from "../../../numeric/wide/trivariate.ts";
import { canBeComplex } from "../integral.ts";
import {
  factorOf,
  joinRadial,
  operatorPolynomial,
  orderOf,
  type PointIntegral,
  solidHarmonic,
  wideGamma,
} from "./factor.ts";

function divergence(integral: PointIntegral, condition: string): CalculationError {
  return new CalculationError(`the ${integral.operator} integral diverges at its point: it needs ${condition}`);
}

/** With both orbitals at the point: a mean over the sphere times Σ c ∫ r^(p−1) e^(−ζr) dr = Σ c Γ(p) / ζ^p. */
export function concentricIntegral(F: Arithmetic, integral: PointIntegral): Scalar {
  const [a, b] = integral.orbitals.map((orbital, i) => factorOf(F, orbital, integral.harmonics, i === 0));
  const { zeta, lowest, coefficients } = joinRadial(a.radial, b.radial);
  const order = orderOf(integral);
  const exponent = addDecimals(lowest, decimal(BigInt(a.l + b.l + 2 - order)));
  if (exponent.mantissa <= 0n) throw divergence(integral, `n_a + n_b > ${order}`);
  const [p, Z] = [F.decimal(exponent), F.decimal(zeta)];
  let [radial, moment] = [F.zero, wideGamma(p).div(Z.log().mul(p).exp())];
  for (const [j, c] of coefficients.entries()) {
    radial = radial.add(c.mul(moment));
    moment = moment.mul(p.add(F.of(j))).div(Z);
  }
  const C = complexOver(F);
  const angular = [a.harmonic, b.harmonic, operatorPolynomial(C, integral)].reduce(multiplyTrivariates);
  const front = radial
    .mul(a.norm)
    .mul(b.norm)
    .mul(pi(F))
    .times(order === 2 ? 12 : 4);
  const value = sphereMean(C, angular).mul(complex(front, F.zero));
  return canBeComplex(integral) ? value : parts(value)[0];
}

/**
 * With one orbital at the point, the lowest degree in the other's Taylor series that couples its l to the operator's λ.
 * The integrand then goes as r^(n − λ + degree) dr. It is 0 if no orbital lies at the point.
 */
export function couplingDegree(integral: PointIntegral): number {
  const { orbitals, point, harmonics } = integral;
  const seated = orbitals.findIndex(({ center }) => samePoint(center, point));
  if (seated < 0) return 0;
  const [here, there] = [orbitals[seated], orbitals[1 - seated]];
  const order = orderOf(integral);
  if (here.l !== order) return Math.abs(here.l - order);
  const F = bigFloats(512);
  const C = complexOver(F);
  const r = displacement(point, there.center).map((x) => C.decimal(x));
  const value = evaluatorAt(C, r, there.l)(solidHarmonic(F, there, harmonics, false));
  const mean = sphereMean(
    C,
    multiplyTrivariates(solidHarmonic(F, here, harmonics, false), operatorPolynomial(C, integral)),
  );
  if ([value, mean].some((x) => x.isZero() || goodBits(x) <= 0)) return 2;
  if (here.type === "slater" && addDecimals(here.n, decimal(BigInt(1 - order))).mantissa <= 0n)
    throw divergence(integral, `n > ${order - 1} for the orbital of l = ${order} there`);
  return 0;
}
