import { describeMajor } from '../e2e/describe-major.mjs';

describeMajor(21);
describeMajor(21, { isFirstRelease: true });
