import { StatusBarAlignment, ThemeColor, window } from 'vscode';
import type { Status } from '../../../src/lsp/status';

/** The counts of new and accepted findings, in the status bar. */
export class StatusItem {
  private readonly item = window.createStatusBarItem('ng-strict', StatusBarAlignment.Left);
  private readonly states = new Map<string, Status>();

  update(folder: string, status: Status): void {
    const { item } = this;
    const all = [...this.states.set(folder, status).values()].filter(
      ({ state }) => state !== 'off',
    );
    const total = (key: 'newCount' | 'acceptedCount'): number =>
      all.reduce((sum, one) => sum + one[key], 0);
    const isAny = (state: Status['state']): boolean => all.some((one) => one.state === state);
    const icon = isAny('checking')
      ? 'sync~spin'
      : isAny('stuck')
        ? 'warning'
        : total('newCount') > 0
          ? 'error'
          : 'check';
    item.name = 'ng-strict';
    item.text = `$(${icon}) ng-strict: ${total('newCount').toLocaleString()} new, ${total('acceptedCount').toLocaleString()} accepted`;
    item.tooltip =
      all
        .map(({ message }) => message)
        .join('\n')
        .trim() || 'The findings of the projects that have an open file';
    item.backgroundColor =
      total('newCount') > 0 ? new ThemeColor('statusBarItem.errorBackground') : undefined;
    item.command = 'workbench.actions.view.problems';
    if (all.length > 0) {
      item.show();
    } else {
      item.hide();
    }
  }

  dispose(): void {
    this.item.dispose();
  }
}
