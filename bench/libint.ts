/** The yardstick: libint2 on every distinct repulsion integral of a molecule. */
import { existsSync, mkdirSync, statSync } from "node:fs";
import { timeCommand } from "./measure.ts";

const [SOURCE, PROGRAM] = ["bench/gaussian-eri.cpp", "build/gaussian-eri"];

export function buildYardstick(): void {
  if (existsSync(PROGRAM) && statSync(PROGRAM).mtimeMs >= statSync(SOURCE).mtimeMs) return;
  console.error("Compiling the yardstick, which takes a minute or two.");
  mkdirSync("build", { recursive: true });
  try {
    timeCommand("g++", [
      "-O2",
      "-march=native",
      "-std=c++17",
      "-pthread",
      "-I/usr/include/eigen3",
      SOURCE,
      "-lint2",
      "-o",
      PROGRAM,
    ]);
  } catch {
    console.error("The benchmark needs libint2. On Debian: apt-get install g++ libint2-dev libeigen3-dev libboost-dev");
    process.exit(1);
  }
}

/** The seconds that it reports for its integrals alone. A basis is ours, in bench/basis, or one that libint2 ships. */
export function timeLibint(molecule: string, basis: string, threads: number): number {
  const env = existsSync(`bench/basis/${basis}.g94`) ? { LIBINT_DATA_PATH: "bench/basis" } : {};
  return JSON.parse(timeCommand(PROGRAM, [molecule, basis, String(threads)], env).output).seconds;
}
