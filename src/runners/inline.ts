import type { Runner } from "../numeric/tasks.ts";

/** Performs tasks on the calling thread. Timers and signals get a turn about every 50 ms. */
export function inlineRunner(): Runner {
  let lastTurn = performance.now();
  return {
    width: 1,
    async run(task, input) {
      if (performance.now() - lastTurn > 50) {
        await new Promise((resolve) => setTimeout(resolve));
        lastTurn = performance.now();
      }
      return task.perform(input);
    },
  };
}
