import { app, root } from './case-imports.mjs';

export const EAGER = 'changeDetection: ChangeDetectionStrategy.Default';
export const ON_PUSH = 'changeDetection: ChangeDetectionStrategy.OnPush';
export const WITH_ZONE = '{ providers: [provideZoneChangeDetection()] }';
export const NO_ZONE = '{ providers: [provideZonelessChangeDetection()] }';

/**
 * Makes a case whose `ngOnInit` changes `text` from old to new. It shows `old` if the case has a
 * finding, and otherwise `new`. A finding's fix is not part of the case.
 */
export const lateCase = (
  code,
  {
    template = '{{ text }}',
    members = '',
    source = '',
    metadata = EAGER,
    config = NO_ZONE,
    ...rest
  } = {},
) => {
  const component = root(
    template,
    `text = 'old'; ${members}\nasync ngOnInit() { ${code} }`,
    metadata,
  );
  const shows = component.includes('«') ? 'old' : 'new';
  return app(`${source}\n${component}`, { since: 20, config, shows, ignoresFix: true, ...rest });
};
