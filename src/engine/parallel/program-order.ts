import { CheckOrder, type OrderedRecord } from '../../cache/check-order';
import { createOutline } from '../../cache/outline';
import type { Diagnosis } from '../../ngtsc/diagnose';
import { type Compilation, getComponentFile } from '../../ngtsc/private-api/compilation';
import { getResolvedImports } from '../../ngtsc/private-api/module-resolution';
import type { OrderDependenceFinder } from '../order-dependence';
import type { ProgramLoader } from '../program-loader';

/**
 * Corrects the errors of a partition that depend on files of other partitions. A new type checker
 * goes through the files concerned in the order of the program, as a whole run does.
 *
 * @param skippedFiles The files that a whole run would not check either.
 */
export function recheckInProgramOrder(
  {
    program,
    loader,
    files: ownFiles,
  }: { program: Compilation; loader: ProgramLoader; files?: ReadonlySet<string> },
  diagnosis: Diagnosis,
  finder: OrderDependenceFinder,
  skippedFiles: ReadonlySet<string>,
): Diagnosis {
  const sources = program.listFiles().filter(({ isDeclarationFile }) => !isDeclarationFile);
  const isOwn = (name: string): boolean => ownFiles?.has(name) === true && !skippedFiles.has(name);
  const dependent = sources.filter((file) => isOwn(file.fileName) && finder.describeChecked(file));
  if (dependent.length === 0) {
    return diagnosis;
  }
  const records = sources.map((file): [string, OrderedRecord] => [
    file.fileName,
    {
      imports: getResolvedImports(program.original, file) ?? {},
      get outline() {
        return createOutline(program.toolchain.ts, file);
      },
      orderDependence: isOwn(file.fileName)
        ? finder.describeChecked(file)
        : finder.describeUnchecked(file),
    },
  ]);
  const order = new CheckOrder(Object.fromEntries(records), program.listFileNames());
  const names = order.addGroups(
    dependent.map(({ fileName }) => fileName).filter((name) => !order.getGroup(name).every(isOwn)),
  );
  if (names.length === 0) {
    return diagnosis;
  }
  const fresh = loader.load().original;
  const rechecked = new Set(names.filter(isOwn));
  // The files after the last of this partition cannot change its errors.
  const corrected = names
    .slice(0, names.findLastIndex(isOwn) + 1)
    .filter((name) => !skippedFiles.has(name))
    .flatMap((name) => fresh.getSourceFile(name) ?? [])
    .flatMap((file) => fresh.getSemanticDiagnostics(file))
    .filter(({ file }) => file && rechecked.has(file.fileName));
  const kept = diagnosis.semantic.filter(
    (item) => item.code < 0 || getComponentFile(item) || !rechecked.has(item.file?.fileName ?? ''),
  );
  return { ...diagnosis, semantic: [...kept, ...corrected] };
}
