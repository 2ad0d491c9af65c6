import type { ProgramRequest } from '../compiler/request';
import { resolvePath } from '../files/paths';
import { type Format, FORMATS, type ReportOptions } from '../reporters/report';
import { UserError } from '../user-error';
import { quotedList } from '../words';

/** The options that the builders and the command share, as the user gives them. */
export interface GateSettings {
  readonly format?: string | undefined;
  readonly outputFile?: string | undefined;
  readonly maxWarnings?: number | undefined;
  readonly watch?: boolean | undefined;
  readonly poll?: number | undefined;
}

export interface GateOptions extends ReportOptions {
  readonly request: ProgramRequest;
  readonly maxWarnings: number;
  readonly watch: boolean;
  readonly poll: number | undefined;
}

/** Checks the settings and fills in defaults. Paths are taken from the request's workspace. */
export function normalizeGateOptions(request: ProgramRequest, settings: GateSettings): GateOptions {
  const { workspaceRoot } = request;
  const { format = 'text', maxWarnings } = settings;
  if (!isFormat(format)) {
    throw new UserError(
      'format',
      `"${format}" is not a format.`,
      `Use one of ${quotedList(FORMATS)}.`,
    );
  }
  if (maxWarnings !== undefined && !(Number.isInteger(maxWarnings) && maxWarnings >= -1)) {
    throw new UserError(
      'maxWarnings',
      'this is not a count.',
      'Use a whole number, or -1 for no limit.',
    );
  }
  const pathOf = (file: string | undefined): string | undefined =>
    file ? resolvePath(workspaceRoot, file) : undefined;
  return {
    request,
    workspaceRoot,
    format,
    outputFile: pathOf(settings.outputFile),
    maxWarnings: maxWarnings === undefined || maxWarnings < 0 ? Infinity : maxWarnings,
    watch: settings.watch ?? false,
    poll: settings.poll,
  };
}

function isFormat(name: string): name is Format {
  return (FORMATS as readonly string[]).includes(name);
}
