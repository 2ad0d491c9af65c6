import { TotalsReporter } from './totals-reporter.mjs';

// A spec or suite with `[slow]` in its name runs in `npm run test:slow`, and not in `npm test`.
export default {
  spec_dir: 'test',
  spec_files: ['**/*.spec.mjs', '!e2e/**', '!editors/**', '!matrix/**', '!windows/**'],
  helpers: ['support/setup.mjs'],
  reporters: [new TotalsReporter()],
  env: { failSpecWithNoExpectations: true, forbidDuplicateNames: true },
};
