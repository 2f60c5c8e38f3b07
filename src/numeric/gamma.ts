/** Γ(x) for 0 < x ≤ 150, to a few units of rounding. Integers are exact products. */
export function gamma(x: number): number {
  if (Number.isInteger(x)) return factorial(x - 1);
  let shift = 1;
  for (; x < 12; x++) shift *= x;
  // Stirling's series, Σ B_2k / (2k (2k − 1) x^(2k − 1)). The first omitted term is below 2e-18.
  const y = 1 / (x * x);
  const series =
    (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * (1 / 1680 - y * (1 / 1188 - y * (691 / 360360 - y / 156)))))) / x;
  const root = x ** (x / 2 - 0.25);
  return (Math.sqrt(2 * Math.PI) * root * Math.exp(-x) * root * Math.exp(series)) / shift;
}

export function factorial(n: number): number {
  let product = 1;
  for (let k = 2; k <= n; k++) product *= k;
  return product;
}

/** n (n − 1) … (n − k + 1). */
export function fallingFactorial(n: number, k: number): number {
  let product = 1;
  for (let i = 0; i < k; i++) product *= n - i;
  return product;
}

export function binomial(n: number, k: number): number {
  return fallingFactorial(n, k) / factorial(k);
}

/** 1 / (b₀ + a₁/(b₁ + a₂/(b₂ + …))), by Lentz's method. */
function continuedFraction(b0: number, term: (k: number) => [a: number, b: number]): number {
  let [value, C, D] = [b0, b0, 0];
  for (let k = 1, ratio = 0; Math.abs(ratio - 1) > Number.EPSILON && k < 1000; k++) {
    const [a, b] = term(k);
    D = 1 / (b + a * D);
    C = b + a / C;
    ratio = C * D;
    value *= ratio;
  }
  return 1 / value;
}

/** γ(a, x) = ∫₀^x and Γ(a, x) = ∫_x^∞ of t^(a−1) e^(−t) dt, for a > 0. The smaller one is computed directly. */
export function incompleteGamma(a: number, x: number): { lower: number; upper: number } {
  const front = x > 700 ? 0 : x ** a * Math.exp(-x);
  if (x < a + 1) {
    let [sum, term] = [0, 1 / a];
    for (let k = 1; term > 1e-17 * sum; k++) {
      sum += term;
      term *= x / (a + k);
    }
    return { lower: front * sum, upper: gamma(a) - front * sum };
  }
  const upper = front * continuedFraction(x + 1 - a, (k) => [k * (a - k), x + 1 - a + 2 * k]);
  return { lower: gamma(a) - upper, upper };
}

/** The regularised incomplete beta function I_x(a, b) at x = u/(u + v), so that 1 − x loses nothing. */
export function incompleteBeta(a: number, b: number, u: number, v: number): number {
  if (u * (b + 1) > v * (a + 1)) return 1 - incompleteBeta(b, a, v, u);
  const [x, y] = [u / (u + v), v / (u + v)];
  const fraction = continuedFraction(1, (k) => {
    const m = k >> 1;
    const numerator = k % 2 ? -(a + m) * (a + b + m) : m * (b - m);
    return [(numerator * x) / ((a + k - 1) * (a + k)), 1];
  });
  return (x ** a * y ** b * fraction * gamma(a + b)) / (a * gamma(a) * gamma(b));
}
