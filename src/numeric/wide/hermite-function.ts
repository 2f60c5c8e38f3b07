import type { Decimal } from "../decimal.ts";
import { bigFloats } from "./big-float.ts";
import { convert } from "./convert.ts";
import { horner } from "./horner.ts";
import { type Arithmetic, type Scalar, upperSize } from "./scalar.ts";

const DENSITY = 8; // table points in a unit of x

/** H_ν(x) ~ (2x)^ν Σ (−1)^k ν(ν − 1) … (ν − 2k + 1) / (k! (2x)^(2k)). Once 2k > ν the terms alternate. */
function asymptotic(nu: Scalar, x: Scalar): Scalar {
  const F = x.arithmetic;
  const ratio = F.of(-0.25).div(x.mul(x));
  let [sum, term] = [F.one, F.one];
  for (let k = 1; k < 2 * F.bits && (2 * k < nu.toNumber() + 4 || term.size() > -F.bits); k++) {
    const falling = nu.sub(F.of(2 * k - 2)).mul(nu.sub(F.of(2 * k - 1)));
    term = term.mul(falling).mul(ratio).over(k);
    sum = sum.add(term);
  }
  return sum.widen(upperSize(term)).mul(x.ldexp(1).log().mul(nu).exp());
}

/**
 * Taylor coefficients at the points j/DENSITY up to `last`, from H″ = 2x H′ − 2ν H. Each row starts from the one above
 * it. That is stable, since the other solution falls as e^(x²) on the way, so 64 spare bits stand in for error bounds.
 */
function taylorRows(F: Arithmetic, order: Decimal, last: number): Scalar[][] {
  const G = bigFloats(F.bits + 64);
  const nu = G.decimal(order);
  const end = G.of(last / DENSITY);
  let [value, slope] = [asymptotic(nu, end), asymptotic(nu.sub(G.one), end).mul(nu).ldexp(1)];
  const rows: Scalar[][] = [];
  for (let j = last; j >= 0; j--) {
    const c = [value.midpoint(), slope.midpoint()];
    const size = (k: number, step: number) => c[k].size() + k * Math.log2(step);
    const scale = Math.max(size(0, 1 / DENSITY), size(1, 1 / DENSITY));
    const spent = (k: number, step: number, bits: number) => Math.max(size(k, step), size(k + 1, step)) < scale - bits;
    for (let k = 0; k < order.value || !spent(k, 1 / DENSITY, F.bits + 32); k++) {
      const sum = c[k + 1].times((2 * j * (k + 1)) / DENSITY).add(G.of(k).sub(nu).mul(c[k]).ldexp(1));
      c.push(sum.over((k + 1) * (k + 2)).midpoint());
    }
    const step = G.of(-1 / DENSITY);
    value = horner(c, step);
    slope = horner(
      c.slice(1).map((term, k) => term.times(k + 1)),
      step,
    );
    while (spent(c.length - 2, 0.5 / DENSITY, F.bits + 4)) c.pop();
    rows[j] = c.map((term, k) => convert(F, k ? term : term.widen(scale - F.bits)));
  }
  return rows;
}

/** The Hermite function H_ν(x) of any real order, for x ≥ 0 in the arithmetic F. */
export function wideHermiteFunction(F: Arithmetic, order: Decimal): (x: Scalar) => Scalar {
  // From here on the asymptotic series reaches the precision of the table before it diverges.
  const last = Math.ceil(DENSITY * Math.sqrt(0.7 * (F.bits + 64) + 6 * Math.abs(order.value) + 12));
  const rows = taylorRows(F, order, last);
  return (x) => {
    const j = Math.round(x.toNumber() * DENSITY);
    return j >= 0 && j <= last ? horner(rows[j], x.sub(F.of(j / DENSITY))) : asymptotic(F.decimal(order), x);
  };
}
