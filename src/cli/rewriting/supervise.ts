// The command is synchronous, so the thread that runs it cannot handle a signal. For `fmt --write` it
// runs in a worker, and the main thread handles signals and cleans up.
import { existsSync, rmSync } from "node:fs";
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { Terminal } from "../terminal.js";

const INTERRUPTS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/** Runs a script in a worker, and removes the temporary file that it last announced, however it ends. */
export function supervise(script: URL, args: string[]): void {
  // The worker holds this lock during work that must be finished. Before the main thread ends the
  // worker, it takes the lock and never releases it.
  const lock = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(script, { argv: args, workerData: lock });
  let temporary: string | undefined;
  let interrupt: NodeJS.Signals | undefined;
  const stop = (signal: NodeJS.Signals): void => {
    if (interrupt) return;
    interrupt = signal;
    acquire(lock);
    worker.terminate();
  };
  for (const signal of INTERRUPTS) process.on(signal, stop);
  worker.on("message", (path: string) => {
    temporary = path;
  });
  worker.on("error", (error) => console.error(error));
  // Node delivers all of a worker's messages before this.
  worker.on("exit", (status) => {
    // The file is announced before it is made, and its folder may be one that cannot even be searched.
    if (temporary !== undefined && existsSync(temporary)) rmSync(temporary);
    for (const signal of INTERRUPTS) process.off(signal, stop);
    process.exitCode = status;
    // The signal is raised again, because a shell stops its script only if the command was ended by
    // it.
    if (interrupt) process.kill(process.pid, interrupt);
  });
}

/** The worker's side of {@link supervise}. */
export const SUPERVISED: Pick<Terminal, "noteTemporary" | "uninterrupted"> = {
  noteTemporary: (path) => parentPort?.postMessage(path),
  uninterrupted(work) {
    const lock: Int32Array = workerData;
    acquire(lock);
    try {
      work();
    } finally {
      Atomics.store(lock, 0, 0);
      Atomics.notify(lock, 0);
    }
  },
};

function acquire(lock: Int32Array): void {
  while (Atomics.exchange(lock, 0, 1) === 1) Atomics.wait(lock, 0, 1);
}
