import { describeMajor } from '../e2e/describe-major.mjs';

describeMajor(16);
describeMajor(16, { isFirstRelease: true });
