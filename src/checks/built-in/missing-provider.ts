import { reportInjectionProblems } from '../../analysis/injectors/report-problems';
import { defineCheck } from '../../model/check';

export const missingProvider = defineCheck({
  name: 'missingProvider',
  docs: { group: 'correctness', description: 'An injection that nothing provides (NG0201).' },
  isLocal: true,
  visitor: reportInjectionProblems('missing'),
});
