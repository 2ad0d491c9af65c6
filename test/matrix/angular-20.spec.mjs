import { describeMajor } from '../e2e/describe-major.mjs';

describeMajor(20);
describeMajor(20, { isFirstRelease: true });
