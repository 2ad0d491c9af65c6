import { describeCheck } from '../../support/describe-check.mjs';

const source = (providers) => ({
  source: `import { InjectionToken } from '@angular/core';
const RETRIES = new InjectionToken<number>(''), NAMES = new InjectionToken<string[]>(''), OPEN = new InjectionToken('');
const CONFIG = new InjectionToken<{ url: string; wait?: number }>('');
abstract class Logger { abstract log(): void; } class Quiet { log() {} } class Other { name = ''; }
export const providers = [${providers}];`,
});

describeCheck('providerTypeMismatch', {
  cases: [
    {
      ...source(`{ provide: RETRIES, useValue: «'3'» }`),
      message: "expects 'number'",
      bugs: [true],
    },
    source(`{ provide: RETRIES, useFactory: «() => 'a'» }`),
    source(`{ provide: CONFIG, useValue: { url: '', wait: «'1'» } }`),
    source(`{ provide: NAMES, useValue: «1», multi: true }`),
    {
      ...source(
        `{ provide: CONFIG, useValue: «{ wait: 1 }» }, { provide: Logger, useClass: «Other» }`,
      ),
      bugs: [false, false],
    },
    source(
      `{ provide: RETRIES, useValue: 3 }, { provide: NAMES, useValue: 'a', multi: true }, { provide: OPEN, useValue: 1 }`,
    ),
    source(
      `{ provide: Logger, useClass: Quiet }, { provide: Other, useValue: {} }, { provide: 'key', useValue: 1 }, { provide: RETRIES, useValue: null }`,
    ),
    source(`{ provide: CONFIG, useValue: { ...({ url: '' } as object) } }`),
    {
      // The options are declared in a package, as Material's are.
      source: `import { InjectionToken } from '@angular/core';
import { HTTP_INTERCEPTORS } from '@angular/common/http';
import { ConnectedPosition } from '@angular/cdk/overlay';
const POSITION = new InjectionToken<ConnectedPosition>('');
export const providers = [
  { provide: POSITION, useValue: { originX: 'start' } }, { provide: POSITION, useValue: { originX: «1» } },
  { provide: HTTP_INTERCEPTORS, useValue: «{}», multi: true },
];`,
    },
  ],
});
