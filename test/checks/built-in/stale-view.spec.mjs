import { describeCheck } from '../../support/describe-check.mjs';
import { lateCase, ON_PUSH, WITH_ZONE } from '../../support/late-cases.mjs';

const VIEW = { members: 'view = inject(ChangeDetectorRef);' };
const API = {
  source: `@Injectable({ providedIn: 'root' }) export class Api {
  load() { return timer(5).pipe(map(() => 'new')); }
  cached() { return of('new'); } }`,
  members: 'api = inject(Api);',
};

describeCheck('staleView', {
  when: 'the app has no zone',
  fails: /^$/,
  cases: [
    lateCase(`setTimeout(() => («this.text» = 'new'), 5);`, {
      message: "'text' is changed in a callback of setTimeout, and the template shows it in <p>",
      template: '<p>{{ text }}</p>',
      bugs: [true],
    }),
    lateCase(`this.api.load().subscribe((text) => { «this.text» = text; });`, API),
    lateCase(`this.api.load().subscribe({ next: (text) => this.show(text) });`, {
      ...API,
      members: `${API.members} show(text: string) { «this.text» = text; }`,
    }),
    lateCase(`«this.text» = await firstValueFrom(this.api.load());`, API),
    lateCase(`try { «this.text» = await firstValueFrom(this.api.load()); } catch {}`, API),
    lateCase(`firstValueFrom(timer(5)).then(() => { «this.text» = 'new'; });`),
    lateCase(`setTimeout(() => { «this.text» = 'new'; });`, {
      template: '{{ label }}',
      members: 'get label() { return this.text; }',
    }),
    lateCase(`setTimeout(() => { «this.list.unshift»('new'); });`, {
      template: '{{ list[0] }}',
      members: `list = ['old'];`,
    }),
    lateCase(
      `document.body.addEventListener('x', () => { «this.text» = 'new'; }); setTimeout(() => document.body.dispatchEvent(new Event('x')));`,
    ),
    lateCase(`this.api.cached().subscribe((text) => (this.text = text));`, API),
    lateCase(`setTimeout(() => { this.text = 'new'; this.view.markForCheck(); });`, VIEW),
    lateCase(
      `timer(5).pipe(finalize(() => this.view.markForCheck())).subscribe(() => (this.text = 'new'));`,
      {
        ...VIEW,
        source: `import { finalize } from 'rxjs';`,
      },
    ),
    lateCase(`setTimeout(() => { this.text = 'new'; this.end.set(' '); });`, {
      template: '{{ text }}{{ end() }}',
      members: `end = signal('');`,
    }),
    lateCase('', {
      template: '{{ end | async }}{{ text }}',
      members: `end = timer(5).pipe(tap(() => (this.text = 'new')), map(() => ''));`,
      metadata: 'imports: [AsyncPipe]',
    }),
    lateCase(`this.text = 'new'; setTimeout(() => (this.hidden = 1));`, { members: 'hidden = 0;' }),
  ],
});

describeCheck('staleView', {
  when: 'the app has a zone',
  fails: /^$/,
  runWith: { zone: true },
  cases: [
    lateCase(`setTimeout(() => (this.text = 'new'), 5);`, { config: WITH_ZONE }),
    lateCase(`this.text = await firstValueFrom(this.api.load());`, { ...API, config: WITH_ZONE }),
    lateCase(`setTimeout(() => («this.text» = 'new'), 5);`, {
      config: WITH_ZONE,
      metadata: ON_PUSH,
      since: 16,
      message: 'this component is OnPush',
    }),
  ],
});
