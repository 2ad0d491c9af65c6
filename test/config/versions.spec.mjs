import { untestedVersionWarning } from '../../dist/src/config/versions.js';

describe('an Angular major', () => {
  it('gets a warning only where it is newer than any that is tested', () => {
    expect(untestedVersionWarning({ angular: '22.9.0' })).toBeUndefined();
    expect(untestedVersionWarning({ angular: '23.0.0-next.1' })).toContain('Trying anyway');
  });
});
