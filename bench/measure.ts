/** Timing of whole commands. */
import { spawnSync } from "node:child_process";

export interface Measurement {
  readonly seconds: number;
  readonly output: string;
}

export function timeCommand(command: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): Measurement {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - start) / 1000, output: stdout };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
