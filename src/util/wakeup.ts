/** Lets a loop sleep until it is notified. Calls to `notify` while nothing waits count as one. */
export class Wakeup {
  private isPending = false;
  private wake: (() => void) | undefined;

  readonly notify = (): void => {
    this.isPending = true;
    this.wake?.();
  };

  async wait(): Promise<void> {
    if (!this.isPending) {
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    this.isPending = false;
  }
}
