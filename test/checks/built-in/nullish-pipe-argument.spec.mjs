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
    `{{ (day | date: format) ?? 'never' }}`,
    `{{ day | date: (format ?? 'short') }}`,
  ],
});
