// The exchange integral of H₂ to 40 digits, then its overlap at several distances on every core.
import { evaluateIntegral, evaluateIntegrals } from "slaterkit";

const s = (z) => ({ n: 1, l: 0, m: 0, zeta: 1, center: [0, 0, z] });

const exchange = evaluateIntegral({ operator: "repulsion", orbitals: [s(0), s(1.4), s(0), s(1.4)] }, { digits: 40 });
console.log(exchange.value); // prints 0.323291141553073182385711558933670210344171

const requests = [1, 10, 1000].map((R) => ({ operator: "overlap", orbitals: [s(0), s(R)] }));
const replies = await evaluateIntegrals(requests);
console.log(replies.map(({ value }) => value).join(" ")); // prints 0.85838536273337 0.0020127302194702 1.6970673340396e-429
