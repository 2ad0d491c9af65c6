// Writes a random component that changes what it shows from old to new, at some time and in some way.
import { lateCase } from '../../support/late-cases.mjs';
import { pickerFor } from '../../support/random.mjs';

const SOURCE = `@Injectable({ providedIn: 'root' }) export class Api {
  changes = new Subject<void>();
  load() { return timer(5); }
  cached() { return of(0); }
  watch(callback: () => void) { setTimeout(callback, 5); }
  start() { setTimeout(() => this.changes.next(), 5); }
}`;

/** Each has the member, how the template shows it, and the change. */
const STATES = [
  ['', '{{ text }}', `this.text = 'new';`],
  ['get label() { return this.text; }', '{{ label }}', `this.text = 'new';`],
  ['label() { return this.text; }', '{{ label() }}', `this.text = 'new';`],
  [`user = { name: 'old' };`, '{{ user.name }}', `this.user.name = 'new';`],
  [`list = ['old'];`, '{{ list[0] }}', `this.list.unshift('new');`],
  [`list = ['old'];`, '{{ list[0] }}', `this.list[0] = 'new';`],
  [`map = new Map([[1, 'old']]);`, '{{ map.get(1) }}', `this.map.set(1, 'new');`],
  ['count = 0;', `@if (count) { new } @else { old }`, 'this.count++;'],
  [`shown = signal('old');`, '{{ shown() }}', `this.shown.set('new');`],
  [`stream = new BehaviorSubject('old');`, '{{ stream | async }}', `this.stream.next('new');`],
  [`set label(text: string) { this.text = text; }`, '{{ text }}', `this.label = 'new';`],
  [`user = { name: 'old' };`, '{{ user.name }}', `Object.assign(this.user, { name: 'new' });`],
];
/** What surrounds the change, for which `§` stands. */
const NOTICES = [
  '§',
  '§',
  '§',
  '§ this.view.markForCheck();',
  'this.view.markForCheck(); §',
  '§ this.view.detectChanges();',
  '§ this.refresh();',
  '§ if (this.never) { this.view.markForCheck(); }',
  'if (!this.never) { § this.view.markForCheck(); }',
  `§ this.end.set(' ');`,
  '§ this.unread.set(1);',
  '[1].forEach(() => { § });',
  'try { § } finally { this.view.markForCheck(); }',
  'this.zone.run(() => { § });',
];
const MOMENTS = [
  '§',
  'setTimeout(() => { § }, 5);',
  'await firstValueFrom(timer(5)); §',
  'this.view.markForCheck(); await new Promise((resolve) => setTimeout(resolve, 10)); §',
  'firstValueFrom(this.api.load()).then(() => { § });',
  'this.api.load().subscribe(() => { § });',
  'this.api.load().pipe(map(() => 1)).subscribe({ next: () => { § } });',
  'this.api.cached().subscribe(() => { § });',
  'of(1).subscribe(() => { § });',
  'of(1).pipe(delay(5)).subscribe(() => { § });',
  'this.api.changes.subscribe(() => { § }); this.api.start();',
  'this.api.watch(() => { § });',
  'this.api.load().pipe(tap(() => { § })).subscribe();',
  'setTimeout(() => { § }, 5); setTimeout(() => this.view.markForCheck(), 1);',
];

export function generateLateComponent(seed) {
  const pick = pickerFor(seed);
  const [member, template, change] = pick(STATES);
  const code = pick(NOTICES).replace('§', change);
  const isInMethod = pick([true, false]);
  return lateCase(pick(MOMENTS).replace('§', isInMethod ? 'this.change();' : code), {
    source: SOURCE,
    template: `${template}{{ end() }}`,
    metadata: `imports: [AsyncPipe], changeDetection: ChangeDetectionStrategy.${pick(['Eager', 'OnPush'])}`,
    members: `${member} api = inject(Api); view = inject(ChangeDetectorRef); zone = inject(NgZone);
never = false; end = signal(''); unread = signal(0);
refresh() { this.view.markForCheck(); }
change() { ${isInMethod ? code : ''} }`,
  });
}
