import { app } from '../support/fixtures.mjs';

const FILES = {
  'src/main.ts': `import { platformBrowser } from '@angular/platform-browser';
import { AppModule } from './app/app.module';
platformBrowser().bootstrapModule(AppModule);
`,
  'src/app/app.module.ts': `import { NgModule } from '@angular/core';
import { BrowserModule } from '@angular/platform-browser';
import { App } from './app';
import { Card } from './card';
@NgModule({ declarations: [App, Card], imports: [BrowserModule], bootstrap: [App] })
export class AppModule {}
`,
  'src/app/store.ts': `import { Injectable, InjectionToken } from '@angular/core';
export interface User { name?: string; kind?: string; friends?: User[]; home?: { city: string } }
export const SETTINGS = new InjectionToken<{ url?: string }>('settings');
@Injectable({ providedIn: 'root' })
export class Store {
  current?: User;
  load(id: string) {}
}
@Injectable() export class Unprovided {}
@Injectable() export class UnprovidedToo { start() {} }
`,
  'src/app/app.ts': `import { Component, Inject } from '@angular/core';
import { SETTINGS, Store, Unprovided, UnprovidedToo, User } from './store';
@Component({ selector: 'app-root', standalone: false, templateUrl: './app.html' })
export class App {
  user?: User;
  users: User[] = [];
  label: string;
  size: number;

  constructor(public store: Store, other: Store, @Inject(SETTINGS) private settings: { url?: string }, public kept: Unprovided, local: UnprovidedToo) {
    local.start();
    store.load(store.current.name);
    this.size = other.current.friends.length + settings.url.length;
  }

  byName(index, user) {
    return user.name;
  }
}
`,
  'src/app/app.html': `<main>
  <h1 *ngIf="user.name; else nobody" [title]="user.home.city">{{ user.home.city }}</h1>
  <ng-template #nobody><p>{{ store.current.name }}</p>{{ user.kind }}</ng-template>
  <ng-container *ngIf="user.home as home">{{ home.city }} {{ user.friends.length }}</ng-container>
  <ng-container *ngIf="size == 1; then one; else many"></ng-container>
  <ng-template #one><b>{{ users[0].name.length }}</b></ng-template>
  <ng-template #many><b>{{ users[1].name.length }}</b></ng-template>
  <ul>
    <li *ngFor="let friend of user.friends; let i = index; trackBy: byName" (click)="store.load(friend.name)">
      {{ i }} {{ friend.home.city }}
    </li>
  </ul>
  <div [ngSwitch]="user.kind">
    <app-card *ngSwitchCase="store.current.kind" [heading]="user.name" [owner]="user"></app-card>
    <ng-container *ngSwitchDefault>{{ user.name.length }}</ng-container>
  </div>
</main>
`,
  'src/app/card.ts': `import { Component, ElementRef, Input, ViewChild } from '@angular/core';
import { Store, User } from './store';
@Component({
  selector: 'app-card',
  standalone: false,
  template: \`<p #line *ngFor="let friend of friends">{{ friend.name.length }} {{ author.name }}</p>\`,
})
export class Card {
  @Input() heading = '';
  @Input() owner: User | undefined;
  @Input() author: User | undefined;
  @Input() friends: User[] = [];
  @Input() note: string = null;
  @ViewChild('line') line: ElementRef | undefined;

  constructor(private store: Store) {}

  open() {
    this.store.load(this.author.name);
    if (this.author.name) {
      this.store.load(this.author.kind);
    }
    return this.line.nativeElement;
  }
}
`,
};

const MIGRATIONS = [
  // It compiles all that is under the path's parent, which for `./` holds other tests' workspaces.
  ['control-flow --path=./src --format', 'src/app/app.html', '@for ('],
  ['inject --path=./', 'src/app/app.ts', 'inject(Store)'],
  ['self-closing-tag --path=./', 'src/app/app.html', '/>'],
  ['signal-input-migration --path=./ --best-effort-mode', 'src/app/card.ts', 'input<User'],
  ['signal-queries-migration --path=./ --best-effort-mode', 'src/app/card.ts', 'viewChild<'],
  [
    'standalone --path=./ --mode=convert-to-standalone',
    'src/app/card.ts',
    'imports:|selector: .app-card.,\\s+template',
  ],
];

describe("through Angular's own migrations, a baseline", () => {
  it('leaves no old finding red', async () => {
    const workspace = app(FILES).write({
      'tsconfig.app.json': { extends: './tsconfig.json', include: ['src'] },
    });
    await workspace.ok('ng generate ng-strict:ng-add');
    const report = async () =>
      JSON.parse((await workspace.run('ng run app:check --format json')).stdout);
    const { length } = (await report()).findings;
    expect(length).toBeGreaterThan(35);
    for (const [migration, file, sign] of MIGRATIONS) {
      await workspace.ok(`ng generate @angular/core:${migration} --defaults`);
      expect(workspace.read(file)).toMatch(sign.replace(/[()]/g, '\\$&'));
    }
    const { findings, incomplete } = await report();
    const red = findings.filter(({ baselined }) => !baselined);
    expect([
      incomplete,
      red.map(
        ({ file, line, message }) =>
          `${workspace.read(file).split('\n')[line - 1].trim()} ${message}`,
      ),
    ]).toEqual([undefined, []]);
    expect(findings.length).toBe(length);
  });
});
