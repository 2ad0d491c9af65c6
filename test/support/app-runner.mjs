// Runs the apps that run-in-angular.mjs has compiled into the current folder, one after the other.
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as wait } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { JSDOM } from 'jsdom';

const { apps } = JSON.parse(readFileSync('apps.json', 'utf8'));
const { window } = new JSDOM('<base href="/">', {
  url: 'http://localhost/',
  pretendToBeVisual: true,
});
for (const key of Object.getOwnPropertyNames(window)) {
  if (!(key in globalThis) || /^(Event|EventTarget|CustomEvent)$/.test(key)) {
    globalThis[key] = window[key];
  }
}
const { document } = window;

// The packages are compiled only in part, and this compiler finishes them.
await import('@angular/compiler');
const { bootstrapApplication } = await import('@angular/platform-browser');
const { destroyPlatform } = await import('@angular/core');
const { Router } = await import('@angular/router');

let errors;
const record = (...parts) => errors.push(parts.map((part) => part?.message ?? part).join(' '));
Object.assign(console, { error: record, warn: record, log() {} });
process.on('unhandledRejection', (error) => record(error));
process.on('uncaughtException', (error) => record(error));

const results = [];
for (const [index, { urls }] of apps.entries()) {
  errors = [];
  document.body.innerHTML = '<case-root></case-root>';
  window.history.replaceState(null, '', '/');
  try {
    const { start, Case } = await import(pathToFileURL(`out/case-${index}.js`));
    const app = await (start ? start() : bootstrapApplication(Case));
    await wait(5);
    for (const url of urls) {
      await app.injector.get(Router).navigateByUrl(url);
      await wait(5);
    }
    for (const button of document.querySelectorAll('button')) {
      button.click();
      await wait(40);
    }
    await wait(urls.length > 0 ? 0 : 20);
  } catch (error) {
    record(error);
  }
  // The apps share a process, so Angular warns that their components look alike.
  results.push({
    errors: errors.filter((text) => !text.startsWith('NG0912')),
    text: document.body.textContent.replace(/\s+/g, ' ').trim(),
  });
  try {
    destroyPlatform();
  } catch {
    // An app that has failed may fail again here.
  }
}
writeFileSync('results.json', JSON.stringify({ results }));
process.exit();
