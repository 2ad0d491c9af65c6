// Runs the apps that run-in-angular.mjs has compiled into the current folder, one after the other.
// Its argument says whether it is the server or the browser.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as wait } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';

const isServer = process.argv[2] === 'server';
const { zone, apps } = JSON.parse(readFileSync('apps.json', 'utf8'));
const served = existsSync('results.json')
  ? JSON.parse(readFileSync('results.json', 'utf8')).results
  : [];
const PAGE = '<html><head><base href="/"></head><body><case-root></case-root></body></html>';

if (!isServer) {
  const { JSDOM } = await import('jsdom');
  const { window } = new JSDOM(PAGE, { url: 'http://localhost/', pretendToBeVisual: true });
  for (const key of Object.getOwnPropertyNames(window)) {
    if (!(key in globalThis) || /^(Event|EventTarget|CustomEvent|localStorage)$/.test(key)) {
      Object.defineProperty(globalThis, key, {
        value: window[key],
        writable: true,
        configurable: true,
      });
    }
  }
}
globalThis.ngServerMode = isServer;
if (zone) {
  await import('zone.js/node');
}
// The packages are compiled only in part, and this compiler finishes them.
await import('@angular/compiler');
const { destroyPlatform, NgZone } = await import('@angular/core');
const { bootstrapApplication } = await import('@angular/platform-browser');
const { Router } = await import('@angular/router');

let errors;
const record = (...parts) => errors.push(parts.map((part) => part?.message ?? part).join(' '));
Object.assign(console, { error: record, warn: record, log() {} });
process.on('unhandledRejection', (error) => record(error));
process.on('uncaughtException', (error) => record(error));

async function renderOnServer({ serve }, [url = '/']) {
  const { renderApplication } = await import('@angular/platform-server');
  return { html: await renderApplication(serve, { document: PAGE, url }) };
}

async function runInBrowser({ start, Case }, urls, html = PAGE) {
  const { document, history } = globalThis;
  document.documentElement.innerHTML = html;
  history.replaceState(null, '', '/');
  try {
    const app = await (start ? start() : bootstrapApplication(Case));
    await wait(5);
    for (const url of urls) {
      await app.injector.get(Router).navigateByUrl(url);
      await wait(5);
    }
    for (const button of document.querySelectorAll('button')) {
      // This build of zone.js does not patch the listeners of jsdom.
      app.injector.get(NgZone).run(() => button.click());
      await wait(40);
    }
    await wait(urls.length > 0 ? 0 : 60);
    return { text: document.querySelector('case-root').textContent.replace(/\s+/g, ' ').trim() };
  } finally {
    const { length } = errors;
    destroyPlatform();
    errors.length = length;
  }
}

const results = [];
for (const [index, { urls }] of apps.entries()) {
  errors = served[index]?.errors ?? [];
  const result = await import(pathToFileURL(`out/case-${index}.js`))
    .then((app) =>
      isServer ? renderOnServer(app, urls) : runInBrowser(app, urls, served[index]?.html),
    )
    .catch((error) => void record(error));
  // The apps share a process, so Angular warns that their components look alike.
  results.push({
    text: '',
    ...result,
    errors: errors.filter((text) => !text.startsWith('NG0912')),
  });
}
writeFileSync('results.json', JSON.stringify({ results }));
process.exit();
