import { describeCheck } from '../../support/describe-check.mjs';

const source = (members) => ({
  since: 16,
  source: `import { DestroyRef, Directive, EnvironmentInjector, effect, inject } from '@angular/core';
import { takeUntilDestroyed, toSignal } from '@angular/core/rxjs-interop';
import { of } from 'rxjs';
@Directive({ selector: 'a' })
export class A { injector = inject(EnvironmentInjector); gone = inject(DestroyRef);
${members} }`,
});

describeCheck('injectOutsideContext', {
  cases: [
    {
      ...source(`ngOnInit() { of(1).pipe(«takeUntilDestroyed»()).subscribe(); }`),
      message: 'NG0203',
      bugs: [true],
    },
    source(`ngAfterViewInit() { «effect»(() => {}); «toSignal»(of(1), { initialValue: 1 }); }`),
    source(`ngOnChanges() { this.load(); } load() { «inject»(DestroyRef); }`),
    source(
      `ngOnInit() { effect(() => {}, { injector: this.injector }); of(1).pipe(takeUntilDestroyed(this.gone)); }`,
    ),
    source(`ngOnInit() { this.injector.runInContext(() => inject(DestroyRef)); }`),
    source(
      `constructor() { effect(() => {}); this.load(); } ngOnInit() { this.load(); } load() { inject(DestroyRef); }`,
    ),
    source(
      `options = { injector: this.injector }; ngOnInit() { effect(() => {}, this.options); effect(() => {}, { ...this.options }); }`,
    ),
  ],
});
