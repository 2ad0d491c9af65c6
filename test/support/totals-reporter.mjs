/** Closes the run with the line `N passed, N failed`. */
export class TotalsReporter {
  reporterCapabilities = { parallel: true };
  #totals = { passed: 0, failed: 0, pending: 0, excluded: 0 };

  specDone({ status }) {
    this.#totals[status]++;
  }

  suiteDone({ failedExpectations }) {
    this.#totals.failed += failedExpectations.length > 0 ? 1 : 0;
  }

  jasmineDone(run) {
    this.suiteDone(run);
    const { passed, failed, pending } = this.#totals;
    // On exit, so that it follows the console reporter's own summary.
    process.on('exit', () =>
      console.log(`${passed} passed, ${failed} failed${pending ? `, ${pending} skipped` : ''}`),
    );
  }
}
