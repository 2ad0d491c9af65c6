import { describeMajor } from '../e2e/describe-major.mjs';

describeMajor(19);
describeMajor(19, { isFirstRelease: true });
