import { reportInjectionProblems } from '../../analysis/injectors/report-problems';
import { defineCheck } from '../../model/check';

export const circularInjection = defineCheck({
  name: 'circularInjection',
  docs: { group: 'correctness', description: 'Providers that inject each other (NG0200).' },
  isLocal: true,
  visitor: reportInjectionProblems('cycle'),
});
