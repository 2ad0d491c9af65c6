import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('nullishPipeArgument', {
  members: `day?: Date; format = 'short'; custom?: string; formats: string[] = [];`,
  cases: [
    {
      template: `
{{ day | date: format ?? 'never' }} {{ format }}
               ~~~~~~~~~~~~~~~~~`,
      fixed: `
{{ (day | date: format) ?? 'never' }} {{ format }}`,
    },
    {
      template: `
{{ day | date: 'short' : format ?? 'never' }}
                         ~~~~~~~~~~~~~~~~~`,
      fixed: `
{{ (day | date: 'short' : format) ?? 'never' }}`,
    },
    `{{ day | date: custom ?? 'short' }}`,
    `{{ day | date: formats[0] ?? 'short' }}`,
    // The class may write another value.
    ...[
      'this.start++;',
      'for (this.start of values) {}',
      '[...[this.start]] = values;',
      'for ({ a: this.start } of values) {}',
      'values.push(1, this);',
      'new Set([this]);',
    ].map((code) => ({
      template: `{{ list | slice: start ?? 0 }}`,
      members: `list?: string[]; start = 1; run(values: any[]) { ${code} }`,
    })),
    `{{ (day | date: format) ?? 'never' }}`,
    `{{ day | date: (format ?? 'short') }}`,
  ],
});
