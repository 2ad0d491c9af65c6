import { describeMajor } from './describe-major.mjs';

describeMajor(22, { isThorough: process.env.npm_lifecycle_event !== 'test:e2e' });
