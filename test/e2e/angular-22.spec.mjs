import { describeMajor } from './describe-major.mjs';

describeMajor(22);
