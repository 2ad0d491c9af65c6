import { defineCheck } from '../../model/check';
import { findMissingControls } from '../../analysis/form-shapes';
import { formatDidYouMean } from '../../util/words';

export const unknownFormPath = defineCheck({
  name: 'unknownFormPath',
  docs: { group: 'correctness', description: 'A lookup of a control that the form lacks.' },
  isLocal: true,
  yieldsTo: ['TS2339', 'TS2551', 'TS7053', 'unknownFormControlName'],
  visitor: {
    template(context) {
      for (const { at, name, known, isBinding } of findMissingControls(context)) {
        const effect = isBinding ? 'Angular throws when this renders' : 'this finds nothing';
        context.report({
          at,
          message: `The form has no control '${name}', so ${effect}.${formatDidYouMean(name, known) || ` It has ${known.map((item) => `'${item}'`).join(', ')}.`}`,
          isLikelyBug: true,
        });
      }
    },
  },
});
