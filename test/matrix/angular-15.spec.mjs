import { describeMajor } from '../e2e/describe-major.mjs';

describeMajor(15);
describeMajor(15, { isFirstRelease: true });
