/** Lets a loop sleep until something happens. Rings while nobody waits count as one. */
export class Bell {
  private hasRung = false;
  private wake: (() => void) | undefined;

  readonly ring = (): void => {
    this.hasRung = true;
    this.wake?.();
  };

  async wait(): Promise<void> {
    if (!this.hasRung) {
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    this.hasRung = false;
  }
}
