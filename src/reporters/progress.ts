import type { Progress } from '../model/request';

const INITIAL_DELAY_MS = 1500;
const LOG_INTERVAL_MS = 10_000;
const CLEAR_LINE = '\r\x1b[K';

/**
 * Shows that a long check is still running: one line that rewrites itself on a terminal, or a new
 * line every ten seconds in a log. A short check shows nothing.
 */
export class ProgressLine {
  private text = '';
  private timer: NodeJS.Timeout | undefined;
  private isDrawn = false;
  private isPaused = false;

  constructor(private readonly stream: { isTTY?: boolean; write(text: string): unknown }) {}

  /** Pauses or resumes drawing on a terminal, whose last line a bundler needs for its spinner. */
  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
  }

  update({ phase, done, total }: Progress): void {
    this.text = total === undefined ? phase : `${phase} (${done ?? 0} of ${total})`;
    const start = Date.now();
    this.timer ??= setInterval(
      () => this.draw(Date.now() - start),
      this.stream.isTTY ? 250 : LOG_INTERVAL_MS,
    ).unref();
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    if (this.isDrawn) {
      this.stream.write(CLEAR_LINE);
      this.isDrawn = false;
    }
  }

  private draw(elapsed: number): void {
    const line = `Strict check: ${this.text}, ${Math.round(elapsed / 1000)} s`;
    if (!this.stream.isTTY) {
      this.stream.write(`${line}\n`);
    } else if (!this.isPaused && elapsed >= INITIAL_DELAY_MS) {
      this.stream.write(CLEAR_LINE + line);
      this.isDrawn = true;
    }
  }
}
