import { app, root } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const page = (template, metadata, shows) =>
  app(
    `@Component({ selector: 'app-card', template: 'card' }) export class Card {}
@Directive({ selector: '[tip]' }) export class Tip {}
@Directive({ selector: 'app-slot' }) export class Slot {}
${root(template, '', metadata)}`,
    { shows },
  );

describeCheck('missingComponentImport', {
  fails: /^$/,
  cases: [
    {
      ...page('<«app-card» tip></app-card>', 'imports: [Tip]', ''),
      message: 'Card is not imported',
      bugs: [true],
    },
    page('<app-card tip></app-card>', 'imports: [Tip, Card]', 'card'),
    page('<app-card tip></app-card>', 'imports: [Tip], schemas: [CUSTOM_ELEMENTS_SCHEMA]'),
    page('<other-thing tip></other-thing><app-slot></app-slot>', 'imports: [Tip, Slot]'),
  ],
});
