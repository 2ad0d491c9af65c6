import { exampleWithNgStrict } from '../support/schematics.mjs';

async function serving(flags, use, prepare = () => {}) {
  const workspace = await exampleWithNgStrict();
  prepare(workspace);
  const server = workspace.start(`ng serve --host 127.0.0.1 --port 0${flags}`);
  try {
    await use(workspace, server, /http:\S+/.exec(await server.until(/Local: +\S+/))[0]);
  } finally {
    await server.stop();
  }
  return server.output;
}
const addError = (workspace) =>
  workspace.append('src/app/app.component.html', '<p>{{ selected.maker.name }}</p>');

describe('ng serve', () => {
  it('serves with HMR, and warns of new strict errors only [slow]', async () => {
    const output = await serving('', async (workspace, server, url) => {
      expect(await (await fetch(url)).text()).toContain('<shop-root>');
      addError(workspace);
      const news = await server.until(/would fail in CI/);
      expect(news.match(/\[WARNING\] \w+/g)).toEqual(['[WARNING] TS2532']);
      workspace.replace('src/app/app.component.html', 'maker.name', 'name');
      await server.until(/no new errors/);
    });
    expect(output).toContain('Component update sent');
    expect(output).not.toMatch(/third-party builder|not (officially )?supported|\[ERROR\]/i);
  });

  it('[slow] can do without the check', async () => {
    // A check would complain of the missing tsconfig at once.
    const breakCheck = (workspace) => workspace.write({ 'tsconfig.ci.json': null });
    const rebuild = async (workspace, server) =>
      addError(workspace) && server.until(/update sent|reload sent/);
    await serving(
      '',
      (_workspace, server) => server.until(/goes on without it.\ntsconfig.ci.json/),
      breakCheck,
    );
    expect(await serving(' --no-strict-check', rebuild, breakCheck)).not.toContain('strict check');
  });
});
