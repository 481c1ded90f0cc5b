/** Why a file cannot be read, written or replaced. The other files are still handled. */
export class FileError extends Error {
  /** @param action A verb, such as "read". */
  constructor(action: string, name: string, reason: string) {
    super(`cannot ${action} ${name}: ${reason}`);
  }
}

/** Runs calls to the file system, and turns a failure of theirs into a {@link FileError}. */
export function attempt<T>(action: string, name: string, calls: () => T): T {
  try {
    return calls();
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    // Node puts a code before the reason, and the call and its paths after it.
    throw new FileError(action, name, message.replace(/^\w+: |, \w+( '.*')?$/gs, ""));
  }
}
