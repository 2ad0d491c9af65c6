import type * as Sarif from 'sarif';
import { flagBehind } from '../config/presets';
import { ownVersion } from '../config/versions';
import type { Location } from '../model/finding';
import type { JudgedFinding, Verdict } from '../model/verdict';
import { compareText, count } from '../util/words';
import { fingerprintsOf } from './fingerprints';
import type { RepositoryPath } from './repository';

/** GitHub rejects a run with more results. */
const MAX_RESULTS = 25_000;

/** A SARIF 2.1.0 log. New findings come first, so that they survive any limit. */
export function formatSarif(verdict: Verdict, pathOf: RepositoryPath): string {
  const fingerprints = fingerprintsOf(verdict.findings);
  const findings = [...fingerprints.keys()]
    .sort((a, b) => Number(a.baselined) - Number(b.baselined))
    .slice(0, MAX_RESULTS);
  const codes = [...new Set(findings.map(({ code }) => code))].sort(compareText);
  const placeOf = (location: Location): Sarif.Location => ({
    physicalLocation: {
      artifactLocation: {
        uri: pathOf(location.file).split('/').map(encodeURIComponent).join('/'),
        uriBaseId: '%SRCROOT%',
      },
      region: {
        startLine: location.line,
        startColumn: location.column,
        endLine: location.endLine,
        endColumn: location.endColumn,
      },
    },
  });
  const resultOf = (finding: JudgedFinding): Sarif.Result => ({
    ruleId: finding.code,
    ruleIndex: codes.indexOf(finding.code),
    level: finding.severity,
    message: messageOf(finding.message),
    locations: [placeOf(finding)],
    ...(finding.related.length > 0 && {
      relatedLocations: finding.related.map((note, id) => ({
        id,
        ...placeOf(note),
        message: messageOf(note.message),
      })),
    }),
    partialFingerprints: { 'ngStrict/v1': fingerprints.get(finding) ?? '' },
    ...(verdict.hasBaseline && {
      baselineState: finding.baselined ? 'unchanged' : 'new',
      suppressions: finding.baselined
        ? [{ kind: 'external', justification: 'In the baseline.' }]
        : [],
    }),
  });
  const omitted = verdict.findings.length - findings.length;
  const notifications: Sarif.Notification[] = verdict.incomplete.map((reason) => ({
    level: 'error',
    message: messageOf(reason),
  }));
  if (omitted > 0) {
    notifications.push({
      level: 'warning',
      message: {
        text: `Left out ${count(omitted, 'finding')}, past the limit of ${count(MAX_RESULTS, 'result')}.`,
      },
    });
  }
  const log: Sarif.Log = {
    $schema:
      'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'ng-strict', version: ownVersion(), rules: codes.map(ruleOf) } },
        invocations: [
          {
            executionSuccessful: verdict.incomplete.length === 0,
            toolExecutionNotifications: notifications,
          },
        ],
        columnKind: 'utf16CodeUnits',
        results: findings.map(resultOf),
      },
    ],
  };
  return JSON.stringify(log, null, 2);
}

/** In a SARIF message `[text](1)` is a link. Braces are placeholders only beside `arguments`. */
function messageOf(text: string): Sarif.Message {
  return { text: text.replace(/\[([^[\]]*)\]\(/g, '\\[$1\\](') };
}

function ruleOf(code: string): Sarif.ReportingDescriptor {
  const flag = flagBehind(code);
  return {
    id: code,
    shortDescription: { text: flag ? `${code} (${flag.name})` : code },
    ...(flag && { fullDescription: { text: flag.reason } }),
  };
}
