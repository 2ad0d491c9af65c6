import spawn from 'cross-spawn';

/** A running command, whose output a test can wait for. */
export class Running {
  stdout = '';
  stderr = '';
  /** Both streams, in the order in which they arrived. */
  output = '';
  #consumed = 0;
  #child;
  #wake = () => {};
  #hasEnded = false;

  constructor(command, args, { cwd, env }) {
    // A group of its own, so that a signal reaches all of it, as Ctrl-C does.
    this.#child = spawn(command, args, {
      cwd,
      env: { ...process.env, ...env },
      detached: process.platform !== 'win32',
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    for (const name of ['stdout', 'stderr']) {
      this.#child[name].setEncoding('utf8').on('data', (text) => {
        this[name] += text;
        this.output += text;
        this.#wake();
      });
    }
    this.ended = new Promise((resolve, reject) =>
      this.#child.on('error', reject).on('close', (status, signal) => {
        this.#hasEnded = true;
        this.#wake();
        resolve({ status, signal, stdout: this.stdout, stderr: this.stderr, output: this.output });
      }),
    );
  }

  /** Waits for new output that matches, and gives it up to the end of the match. */
  async until(pattern) {
    const deadline = Date.now() + 180_000;
    for (;;) {
      const fresh = this.output.slice(this.#consumed);
      const match = pattern.exec(fresh);
      if (match) {
        this.#consumed += match.index + match[0].length;
        return fresh.slice(0, match.index + match[0].length);
      }
      if (this.#hasEnded || Date.now() > deadline) {
        throw new Error(`No ${pattern} in:\n${fresh}`);
      }
      await new Promise((resolve) => {
        this.#wake = resolve;
        setTimeout(resolve, 1000).unref();
      });
    }
  }

  stop(signal = 'SIGINT') {
    if (!this.#hasEnded) {
      process.kill(-this.#child.pid, signal);
    }
    return this.ended;
  }
}
