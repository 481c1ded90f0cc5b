/**
 * Tells a writer when its output has waited for one turn of the event loop, and should go out. So a
 * fast source fills whole chunks, and a slow one holds nothing back.
 */
export class TurnTimer {
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  /** Fulfils the last promise of `race`. */
  private wake: (() => void) | undefined = undefined;

  constructor(private readonly onTurn: () => void) {}

  /** Does nothing if it is running already. */
  start(): void {
    this.timer ??= setTimeout(this.endTurn);
  }

  cancel(): void {
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Is settled as `wait` is, or is fulfilled when the turn ends, if that comes first. */
  race(wait: Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.wake = resolve;
      wait.then(resolve, reject);
    });
  }

  private readonly endTurn = (): void => {
    this.timer = undefined;
    this.onTurn();
    this.wake?.();
  };
}
