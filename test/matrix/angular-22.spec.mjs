import { describeMajor } from '../e2e/describe-major.mjs';

// The last release is in test/e2e, which CI runs too.
describeMajor(22, { isFirstRelease: true });
