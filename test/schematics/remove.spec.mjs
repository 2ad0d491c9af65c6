import { app } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

const editTargets = (workspace, edit) =>
  workspace.editJson('angular.json', (json) => edit(json.projects.app.architect));

describe('ng generate ng-strict:remove', () => {
  const workspaces = {
    'a plain workspace': [() => app()],
    '--no-wrap': [() => app(), { wrap: false }],
    'a ci of its own': [
      () => editTargets(app(), ({ build }) => (build.configurations.ci = { progress: false })),
    ],
    'no configurations': [
      () =>
        editTargets(
          app(),
          ({ build }) => delete build.configurations && delete build.defaultConfiguration,
        ),
    ],
    'comments and CRLF': [
      () =>
        app().write({
          'angular.json':
            `\uFEFF// mine\n${app().read('angular.json').replace('"options": {', '"options": { // here')}`.replaceAll(
              '\n',
              '\r\n',
            ),
        }),
    ],
  };
  for (const [name, [make, options]] of Object.entries(workspaces)) {
    it(`restores every byte with ${name}`, async () => {
      const workspace = make();
      const before = workspace.snapshot();
      await generate(workspace, 'ng-add', options);
      await generate(workspace, 'remove');
      expect(workspace.snapshot()).toEqual(before);
    });
  }

  it("spells out basedOn, and keeps the user's own tsconfig", async () => {
    const workspace = app({ 'tsconfig.spec.json': {} });
    await generate(workspace, 'ng-add', { skipBaseline: true });
    editTargets(workspace, (targets) => {
      targets.build.configurations.staging = { basedOn: 'ci', baseHref: '/s/' };
      targets.specs = { builder: 'ng-strict:check', options: { tsConfig: 'tsconfig.spec.json' } };
    });
    await generate(workspace, 'remove');
    expect(workspace.read('angular.json')).not.toContain('strict');
    expect(
      workspace.json('angular.json').projects.app.architect.build.configurations.staging,
    ).toEqual({ outputHashing: 'all', baseHref: '/s/' });
    expect([workspace.exists('tsconfig.spec.json'), workspace.exists('tsconfig.ci.json')]).toEqual([
      true,
      false,
    ]);
  });
});
