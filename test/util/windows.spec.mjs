import { win32 } from 'node:path';
import { createPathFunctions } from '../../dist/src/util/files/paths.js';
import { retryWhileHeldOpen } from '../../dist/src/util/files/write-atomically.js';
import { quoteShellArgument } from '../../dist/src/util/words.js';

describe('on Windows', () => {
  const { resolvePath, getRelativePath, isInside } = createPathFunctions(win32);

  it('a path has one spelling, whatever its drive letter and slashes', () => {
    expect([resolvePath('c:\\app', 'src\\a.ts'), resolvePath('C:/app/x', '../src/a.ts')]).toEqual([
      'C:/app/src/a.ts',
      'C:/app/src/a.ts',
    ]);
    expect(getRelativePath('c:\\App', 'C:/app/src/a.ts')).toBe('src/a.ts');
    expect(resolvePath('\\\\host\\share\\app', 'a.ts')).toBe('//host/share/app/a.ts');
  });

  it('a file on another drive, or in a folder of a longer name, is outside', () => {
    const files = ['c:/APP/a.ts', 'C:/app/..b.ts', 'D:/app/a.ts', 'C:/app2/a.ts'];
    expect(files.map((file) => isInside('C:\\app', file))).toEqual([true, true, false, false]);
  });

  it('a rename waits for a file that another program holds open', () => {
    const failing = (times, code) =>
      jasmine.createSpy().and.callFake(() => {
        if (times-- > 0) {
          throw Object.assign(new Error(code), { code });
        }
      });
    const rename = failing(2, 'EPERM');
    retryWhileHeldOpen(rename, 'win32');
    expect(rename).toHaveBeenCalledTimes(3);
    expect(() => retryWhileHeldOpen(failing(1, 'ENOENT'), 'win32')).toThrowError('ENOENT');
    expect(() => retryWhileHeldOpen(failing(1, 'EPERM'), 'linux')).toThrowError('EPERM');
  });

  it('a printed command is quoted for its shells', () => {
    expect(
      ['a/b.json', 'my app', 'a"b', "it's $HOME"].map((word) => quoteShellArgument(word, 'win32')),
    ).toEqual(['a/b.json', '"my app"', '"a""b"', "'it''s $HOME'"]);
  });
});
