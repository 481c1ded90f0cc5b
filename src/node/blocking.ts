/**
 * Runs a read or a write as if its descriptor were blocking. A pipe or a terminal shared with
 * another process may not be, and then answers EAGAIN.
 */
export function blocking(transfer: () => number): number {
  for (let pause = 0.05; ; pause = Math.min(2 * pause, 20)) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows reports the end of a pipe as an error.
      if (code === "EOF") return 0;
      if (code !== "EAGAIN" && code !== "EINTR") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}
