import { describeCheck } from '../../support/describe-check.mjs';

const component = (imports, metadata, members = '') => `import { ${imports} } from '@angular/core';
@Component({ ${metadata} })
export class A { text = ''; ${members} }`;
const BOTH = 'ChangeDetectionStrategy, Component';
const EAGER = 'changeDetection: «ChangeDetectionStrategy.Eager»';

describeCheck('migrationLeftover', {
  since: 22,
  cases: [
    {
      template: '<p [title]="«$safeNavigationMigration»(user?.name)"></p>',
      members: 'user?: { name: string };',
    },
    {
      source: component(BOTH, `${EAGER}, template: '{{ text }}'`),
      fixed: component('Component', `template: '{{ text }}'`),
      message: 'it can be OnPush',
    },
    {
      source: component('Component, ChangeDetectionStrategy', `template: '', ${EAGER}`),
      fixed: component('Component', `template: ''`),
    },
    {
      source: component(
        BOTH,
        `${EAGER}, template: '{{ text }}'`,
        `load() { setTimeout(() => (this.text = 'a')); }`,
      ),
      message: 'needsEagerCheck',
    },
    { source: component(BOTH, `changeDetection: ChangeDetectionStrategy.OnPush, template: ''`) },
  ],
});
