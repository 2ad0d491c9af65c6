import { isDeepStrictEqual } from 'node:util';
import { resolvePath } from '../util/files/paths';
import { readDecoded, readText } from '../util/files/text';
import { writeIfChanged } from '../util/files/write-atomically';
import { parseJsonObject } from '../util/json/parse';
import { rewriteJson } from '../util/json/rewrite';
import { UserError } from '../util/user-error';
import { formatTargetName } from './configurations';
import { findStandInAdditions, isStandInOutdated, findStandIn, writeStandIn } from './stand-ins';
import { getBuilder, isWrapped, getStockBuilder } from './unwrap';
import { listAllTargets, requireWorkspace, type Workspace } from './workspace';
import { hasWrapsOption, unwrapTarget, wrapDependents, wrapStrictBuilds, wrapTarget } from './wrap';

/**
 * Switches angular.json between our builders and the stock builders that they wrap.
 *
 * Options such as `strictTsConfig` stay in place. The stock builder rejects them, so a strict build
 * cannot pass while it is unwrapped. They also show which targets to wrap again if the process was
 * killed in between.
 */
export class StockBuilderSwitch {
  private readonly wrappers = new Map<string, string>();
  /** The targets that an earlier release has wrapped under a general name, which they keep. */
  private readonly generallyNamed = new Set<string>();
  private texts: { readonly wrapped: string; readonly unwrapped: string } | undefined;

  constructor(private readonly root: string) {}

  unwrap(): void {
    const workspace = requireWorkspace(this.root);
    const wrapped = this.read(workspace);
    for (const target of listAllTargets(workspace).filter(hasWrapsOption)) {
      this.wrappers.set(formatTargetName(target), getBuilder(target));
      if (target.json['builder'] === getBuilder(target)) {
        this.generallyNamed.add(formatTargetName(target));
      }
      unwrapTarget(target);
    }
    this.texts = { wrapped, unwrapped: rewriteJson(wrapped, workspace.file, workspace.json) };
    this.write(workspace, this.texts.unwrapped);
  }

  /**
   * Wraps the targets again, and keeps any other change to the file since `unwrap`. Returns whether
   * the file had to be changed.
   */
  wrap(): boolean {
    const workspace = this.readAfterCommand();
    const text = this.read(workspace);
    for (const target of listAllTargets(workspace).filter((item) => !isWrapped(item))) {
      const wrapper = this.wrappers.get(formatTargetName(target));
      if (wrapper) {
        wrapTarget(target, wrapper);
        if (this.generallyNamed.has(formatTargetName(target))) {
          target.json['builder'] = wrapper;
        }
      }
    }
    // A dependent target that the user left unwrapped stays so, unless its build was unwrapped too.
    if (wrapStrictBuilds(workspace).length > 0) {
      wrapDependents(workspace);
    }
    listAllTargets(workspace)
      .filter(
        (target) =>
          isWrapped(target) &&
          (findStandInAdditions(target).length > 0 ||
            isStandInOutdated(target) ||
            (findStandIn(target)?.['builder'] ?? getStockBuilder(target)) !==
              getStockBuilder(target)),
      )
      .forEach(writeStandIn);
    return this.write(
      workspace,
      text === this.texts?.unwrapped &&
        isDeepStrictEqual(workspace.json, parseJsonObject(this.texts.wrapped, workspace.file))
        ? this.texts.wrapped
        : rewriteJson(text, workspace.file, workspace.json),
    );
  }

  private readAfterCommand(): Workspace {
    try {
      return requireWorkspace(this.root);
    } catch (error) {
      throw error instanceof UserError && this.texts
        ? new UserError(
            error.where,
            error.problem,
            'Repair the file, then run `ng-strict stock` to wrap the builders again.',
          )
        : error;
    }
  }

  private read({ file }: Workspace): string {
    return readText(resolvePath(this.root, file)) ?? '';
  }

  private write({ file }: Workspace, text: string): boolean {
    const path = resolvePath(this.root, file);
    return writeIfChanged(path, { text, encoding: readDecoded(path)?.encoding ?? 'utf8' });
  }
}
