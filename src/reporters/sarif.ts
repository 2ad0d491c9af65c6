import type * as Sarif from 'sarif';
import { BUILT_IN_CHECKS } from '../checks/registry';
import { findFlagByCode } from '../config/presets';
import { readNgStrictVersion } from '../config/versions';
import type { Location } from '../model/finding';
import type { JudgedFinding, Verdict } from '../model/verdict';
import { compareText, formatCount } from '../util/words';
import { computeFingerprints } from './fingerprints';
import type { RepositoryPathMapper } from './repository';

/** GitHub keeps at most this many results of a run. */
const MAX_RESULTS = 5000;

/**
 * Formats a SARIF 2.1.0 log of the new findings, errors first. Baselined findings are left out:
 * GitHub ignores `suppressions` and `baselineState`, so it would raise an alert for each of them.
 */
export function formatSarif(
  verdict: Verdict,
  tsConfig: string,
  toRepositoryPath: RepositoryPathMapper,
): string {
  const fingerprints = computeFingerprints(verdict.findings, toRepositoryPath);
  const newFindings = verdict.findings.filter(({ baselined }) => !baselined);
  const findings = newFindings
    .slice()
    .sort((a, b) => compareText(a.severity, b.severity))
    .slice(0, MAX_RESULTS);
  const codes = [...new Set(findings.map(({ code }) => code))].sort(compareText);
  const toSarifLocation = (location: Location): Sarif.Location => ({
    physicalLocation: {
      artifactLocation: {
        uri: toRepositoryPath(location.file).split('/').map(encodeURIComponent).join('/'),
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
  const toSarifResult = (finding: JudgedFinding): Sarif.Result => ({
    ruleId: finding.code,
    ruleIndex: codes.indexOf(finding.code),
    level: finding.severity,
    message: toSarifMessage(finding.message),
    locations: [toSarifLocation(finding)],
    ...(finding.related.length > 0 && {
      relatedLocations: finding.related.map((note, id) => ({
        id,
        ...toSarifLocation(note),
        message: toSarifMessage(note.message),
      })),
    }),
    partialFingerprints: {
      // GitHub reads only this fingerprint.
      primaryLocationLineHash: fingerprints.get(finding) ?? '',
      'ngStrict/v1': fingerprints.get(finding) ?? '',
    },
    ...(verdict.hasBaseline && { baselineState: 'new', suppressions: [] }),
  });
  const omitted = newFindings.length - findings.length;
  const notifications: Sarif.Notification[] = verdict.incomplete.map((reason) => ({
    level: 'error',
    message: toSarifMessage(reason),
  }));
  if (omitted > 0) {
    notifications.push({
      level: 'warning',
      message: {
        text: `Left out ${formatCount(omitted, 'finding')}, past the limit of ${formatCount(MAX_RESULTS, 'result')}.`,
      },
    });
  }
  const log: Sarif.Log = {
    $schema:
      'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: {
          driver: {
            name: 'ng-strict',
            version: readNgStrictVersion(),
            rules: codes.map(createSarifRule),
          },
        },
        // GitHub takes the part before the last slash as the category, and needs one for each project.
        automationDetails: { id: `ng-strict/${toRepositoryPath(tsConfig)}/` },
        invocations: [
          {
            executionSuccessful: verdict.incomplete.length === 0,
            toolExecutionNotifications: notifications,
          },
        ],
        columnKind: 'utf16CodeUnits',
        results: findings.map(toSarifResult),
      },
    ],
  };
  return JSON.stringify(log, null, 2);
}

/**
 * Creates a SARIF message. In SARIF, `[text](1)` is a link and `{0}` is a placeholder, so such
 * brackets are escaped and each brace is doubled.
 */
function toSarifMessage(text: string): { text: string } {
  return { text: text.replace(/\[([^[\]]*)\]\(/g, '\\[$1\\](').replace(/[{}]/g, '$&$&') };
}

/** Creates the SARIF rule for a code. GitHub requires both descriptions and the help text. */
function createSarifRule(code: string): Sarif.ReportingDescriptor {
  const flag = findFlagByCode(code);
  const check = BUILT_IN_CHECKS.find(({ name }) => name === code);
  const title = flag ? `${code} (${flag.name})` : code;
  return {
    id: code,
    shortDescription: toSarifMessage(title),
    fullDescription: toSarifMessage(flag?.reason ?? check?.docs.description ?? title),
    help: toSarifMessage('The strict check found this, and the baseline does not accept it.'),
  };
}
