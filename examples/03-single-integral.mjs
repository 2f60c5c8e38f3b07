// The exchange integral of H₂ to 50 digits, then its overlap along the bond on every core.
import { evaluateIntegral, evaluateIntegrals } from "slaterkit";

const s = (z) => ({ n: 1, l: 0, m: 0, zeta: 1, center: [0, 0, z] });

const exchange = evaluateIntegral({ operator: "repulsion", orbitals: [s(0), s(1.4), s(0), s(1.4)] }, { digits: 50 });
console.log(`(ab|ab) = ${exchange.value} ± ${exchange.error}`);

const requests = [0.1, 1, 10, 100, 1000].map((R) => ({ id: R, operator: "overlap", orbitals: [s(0), s(R)] }));
for (const reply of await evaluateIntegrals(requests)) console.log(`R = ${reply.id}: ${reply.failure ?? reply.value}`);
