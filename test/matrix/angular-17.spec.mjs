import { describeMajor } from '../e2e/describe-major.mjs';

describeMajor(17);
describeMajor(17, { isFirstRelease: true });
