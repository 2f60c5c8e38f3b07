/** Times whole slaterkit commands beside libint2, in turns and on the same threads. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildYardstick, hasBasis, timeLibint } from "./libint.ts";
import { median, timeCommand } from "./measure.ts";

/** Each coordinate moves by up to 0.05 Å, which is 0.05 Å for an atom on average, and leaves no symmetry. */
function displaced(xyz: string): string {
  let seed = 20261221;
  const random = (): number => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  return xyz.replace(/-?\d+\.\d+/g, (x) => (Number(x) + 0.1 * (random() - 0.5)).toFixed(6));
}

function timeSlaterkit(args: readonly string[]): { seconds: number; bytes: number } {
  const { seconds, output } = timeCommand(process.execPath, [
    "--require",
    "./bench/peak-memory.cjs",
    "dist/cli.js",
    ...args,
  ]);
  return { seconds, bytes: Number(output.split("\n").at(-1)) };
}

export function benchmarkMolecules(threads: number, repeats: number): void {
  buildYardstick();
  const folder = mkdtempSync(join(tmpdir(), "slaterkit-bench-"));
  const [benzene, water, out] = [join(folder, "benzene.xyz"), "test/molecules/water.xyz", join(folder, "out")];
  writeFileSync(benzene, displaced(readFileSync("test/molecules/benzene.xyz", "utf8")));
  const comparisons = [
    {
      name: "benzene",
      file: benzene,
      peers: ["cc-pvtz", "6-311gss"].filter(hasBasis),
      jobs: [
        ["integrals", "1e-8"],
        ["integrals", "1e-6"],
        ["run", "1e-8"],
      ],
    },
    {
      name: "water",
      file: water,
      peers: ["triple-15g"],
      jobs: [
        ["integrals", "1e-8"],
        ["run", "1e-8"],
      ],
    },
  ];
  try {
    for (const { name, file, peers, jobs } of comparisons) {
      const rounds = Array.from({ length: repeats }, () => ({
        theirs: peers.map((basis) => timeLibint(file, basis, threads)),
        ours: jobs.map(([command, tolerance]) => {
          rmSync(out, { recursive: true, force: true });
          const options = [
            "--basis",
            "test/molecules/triple.json",
            "--tolerance",
            tolerance,
            "--threads",
            String(threads),
          ];
          return timeSlaterkit([command, file, ...options, ...(command === "integrals" ? ["--out", out] : [])]);
        }),
      }));
      const theirs = peers.map((_, k) => median(rounds.map((round) => round.theirs[k])));
      console.log(
        `\n${name} in triple. libint2: ${peers.map((basis, k) => `${theirs[k].toFixed(2)} s on ${basis}`).join(", ")}`,
      );
      for (const [k, [command, tolerance]] of jobs.entries()) {
        const seconds = median(rounds.map(({ ours }) => ours[k].seconds));
        const bytes = Math.max(...rounds.map(({ ours }) => ours[k].bytes));
        const ratios = peers.map((basis, p) =>
          seconds < theirs[p]
            ? `${(theirs[p] / seconds).toFixed(2)} times faster than ${basis}`
            : `${(seconds / theirs[p]).toFixed(2)} times the time of ${basis}`,
        );
        console.log(
          `  ${command.padEnd(9)} at ${tolerance}: ${seconds.toFixed(2).padStart(6)} s, ${(bytes / 1e9).toFixed(2)} GB; ${ratios.join(", ")}`,
        );
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
