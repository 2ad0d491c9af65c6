import base from './jasmine.mjs';

export default { ...base, spec_files: ['editors/**/*.spec.mjs'] };
