import base from './jasmine.mjs';

export default { ...base, spec_files: ['e2e/**/*.spec.mjs', 'matrix/**/*.spec.mjs'] };
