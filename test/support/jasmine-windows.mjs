import base from './jasmine.mjs';

export default { ...base, spec_files: ['windows/**/*.spec.mjs'] };
