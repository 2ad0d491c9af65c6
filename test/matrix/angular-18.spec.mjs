import { describeMajor } from '../e2e/describe-major.mjs';

describeMajor(18);
describeMajor(18, { isFirstRelease: true });
