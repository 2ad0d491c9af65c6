import { app, component } from '../../support/fixtures.mjs';
import { generate } from '../../support/schematics.mjs';

const LATE = `text = ''; source = new Subject<string>();
ngOnInit() { this.source.subscribe((text) => (this.text = text)); }`;
const HEAD = `import { ChangeDetectionStrategy } from '@angular/core';
import { Subject } from 'rxjs';`;
const EAGER = 'changeDetection: ChangeDetectionStrategy.Eager';

const createApp = () =>
  app({
    'src/app/late.ts': component('{{ text }}', LATE, { name: 'Late', head: HEAD, meta: EAGER }),
    'src/app/plain.ts': component('{{ text }}', `text = '';`, {
      name: 'Plain',
      head: HEAD,
      meta: EAGER,
    }),
    'src/app/app.ts': component('<late-root /><plain-root />', '', {
      head: `${HEAD}\nimport { Late } from './late';\nimport { Plain } from './plain';`,
      meta: `imports: [Late, Plain], ${EAGER}`,
    }),
  });

describe('strict-config --ready-for', () => {
  it('lists what is ready for zoneless, accepts the rest, and lets no more in [slow]', async () => {
    const workspace = createApp();
    await generate(workspace, 'ng-add');
    const { output } = await generate(workspace, 'strict-config', { readyFor: 'zoneless' });
    expect(output).toMatch(/2 of 3 components are ready.*\n +App +src\/app\/app\.ts\n +Plain /);
    expect(workspace.read('strict-baseline.txt')).toMatch(/late\.ts\tneedsZone/);

    workspace.replace('src/app/plain.ts', `text = '';`, LATE);
    const red = await workspace.run('ng run app:check');
    expect([red.status, red.output.match(/\[ERROR\] \w+/g)]).toEqual([1, ['[ERROR] needsZone']]);
  });

  it('[slow] calls a component ready for OnPush only after those inside it', async () => {
    const workspace = createApp();
    await generate(workspace, 'ng-add');
    const { output } = await generate(workspace, 'strict-config', { readyFor: 'onpush' });
    expect(output).toMatch(/1 of 3 components is ready for OnPush\.\n +Plain /);
    expect(workspace.json('tsconfig.ci.json').ngStrictOptions.checks.needsEagerCheck).toBe('error');
  });

  it('needs ng add, and changes nothing without it', async () => {
    const workspace = createApp();
    const before = workspace.snapshot();
    await expectAsync(
      generate(workspace, 'strict-config', { readyFor: 'zoneless' }),
    ).toBeRejectedWithError(/ng add ng-strict/);
    expect(workspace.snapshot()).toEqual(before);
  });
});
