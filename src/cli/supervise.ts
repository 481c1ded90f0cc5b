import { rmSync } from "node:fs";
import { Worker } from "node:worker_threads";

const INTERRUPTS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/**
 * Runs a script in a worker thread, and removes the temporary file that it last announced, however it
 * ends. The command is synchronous, so the thread that runs it could not handle a signal.
 */
export function supervise(script: URL, args: string[]): void {
  const worker = new Worker(script, { argv: args });
  let temporary: string | undefined;
  let interrupt: NodeJS.Signals | undefined;
  const stop = (signal: NodeJS.Signals): void => {
    interrupt = signal;
    worker.terminate();
  };
  for (const signal of INTERRUPTS) process.on(signal, stop);
  worker.on("message", (path: string) => {
    temporary = path;
  });
  worker.on("error", (error) => console.error(error));
  // Node delivers all of a worker's messages before this.
  worker.on("exit", (status) => {
    if (temporary !== undefined) rmSync(temporary, { force: true });
    for (const signal of INTERRUPTS) process.off(signal, stop);
    process.exitCode = status;
    // Dying of the signal tells a shell to stop its script too.
    if (interrupt) process.kill(process.pid, interrupt);
  });
}
