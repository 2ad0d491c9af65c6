import { TotalsReporter } from './totals-reporter.mjs';

export default {
  spec_dir: 'test',
  spec_files: ['**/*.spec.mjs', '!e2e/**', '!editors/**', '!matrix/**'],
  helpers: ['support/setup.mjs'],
  reporters: [new TotalsReporter()],
  env: { failSpecWithNoExpectations: true, forbidDuplicateNames: true },
};
