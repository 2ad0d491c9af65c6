import type { CheckSet } from '../checks/plugins';
import type { Job, ProgramRequest, Share } from '../model/request';
import type { DiagnoseOptions } from '../ngtsc/diagnose';
import type { HostState } from '../ngtsc/host';
import type { ProgramConfig } from '../ngtsc/program-config';
import type { Toolchain } from '../ngtsc/toolchain';

/** A job, and all that it needs. */
export interface Run extends Pick<DiagnoseOptions, 'onProgress'> {
  readonly toolchain: Toolchain;
  readonly request: ProgramRequest;
  readonly job: Job;
  readonly config: ProgramConfig;
  readonly checks: CheckSet;
  readonly state: HostState;
  /** The part that this worker checks. */
  readonly share?: Share | undefined;
  /** Whether a later run may build on this one. */
  readonly isKept: boolean;
  /** Whether it may stop at an edit that the compiler cannot make sense of. */
  readonly isEditor?: boolean | undefined;
}
