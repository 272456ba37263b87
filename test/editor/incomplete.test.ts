import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { conflictFiles, inRepository } from '../support/conflict';
import { withZipCrypto } from '../support/encryptedZip';
import { scratch } from '../support/scratch';
import { rawZip, zipOf } from '../support/zip';
import {
  answering,
  closeEditors,
  emptyWorkspace,
  resultLabels,
  run,
  services,
  withSettings,
  workspaceWith,
} from './support';

const message = async () => (await services()).results.view.message;

async function saved(command, ...args) {
  const target = join(await scratch(), 'saved');
  await run(command, ...args, vscode.Uri.file(target));
  return readFileSync(target, 'utf8');
}

/** The project `shop`, whose sources are not compiled, and which needs these libraries. */
async function inProject(libraries, work) {
  const machine = await scratch(conflictFiles());
  const files = { ...inRepository('shop', '1', undefined, ...libraries), 'project/src/main/java/A.java': '' };
  await withSettings({ 'classPath.repository': join(machine, 'repository') }, async () => {
    await workspaceWith(files);
    await run('refresh');
    await work((version) => ({
      address: { file: join(machine, `repository/g/lib/${version}/lib-${version}.jar`), steps: [] },
    }));
  });
}

describe('an incomplete answer', () => {
  beforeEach(emptyWorkspace);
  afterEach(async () => {
    await closeEditors();
    emptyWorkspace();
    await run('refresh');
  });

  it('has one row for each archive and cause, which lead what is copied or saved, whatever the filter', async () => {
    const locked = Array.from({ length: 1200 }, (_, at) => withZipCrypto({ name: `${at}.txt`, content: 'x' }, 'key'));
    await workspaceWith({
      'a.zip': rawZip(locked),
      'b.war': zipOf({ 'cut.jar': rawZip([{ name: 'a' }]).subarray(0, 33), 'found.txt': 'needle' }),
    });
    await run('findText', { pattern: 'needle' });
    assert.deepEqual((await resultLabels()).slice(0, 4), ['Not read', '  a.zip', '  cut.jar', 'b.war']);
    await run('filterResults', 'found');
    await run('copyResults');
    assert.match(await vscode.env.clipboard.readText(), /^Incomplete: 1,201 items could not be read\.\n/);

    const [header, first, zip, jar, hit] = (await saved('saveResultsAsCsv')).split('\r\n');
    assert.equal(header, '\ufeffincomplete,notRead,address,kind,line,column,text');
    assert.equal(first, '"1,201 items could not be read",,,,,,');
    assert.match(zip, /^"Not read: encrypted.* \(1,200 entries, such as 0\.txt\)",.*a\.zip,,,,,$/);
    assert.match(jar, /^"?Not read: truncated.*b\.war#cut\.jar,,,,,$/);
    assert.match(hit, /^,,.*found\.txt,text,1,0,needle$/);
    const rows = JSON.parse(await saved('saveResultsAsJson'));
    assert.deepEqual([rows[0], rows.length], [{ incomplete: '1,201 items could not be read' }, 4]);
  });

  it('is saved with the cap that it met, and copied with the fact that it still runs', async () => {
    await workspaceWith({ 'a.jar': zipOf({ 'a.txt': 'hit\nhit\nhit', 'b.txt': `${'a'.repeat(60)}!` }) });
    await withSettings({ 'search.maxResults': 2 }, () => run('findText', { pattern: 'hit' }));
    assert.match(JSON.parse(await saved('saveResultsAsJson'))[0].incomplete, /^stopped at 2 hits/);

    const { results } = await services();
    const running = results.run({
      title: 'Endless',
      run: ({ signal }) => new Promise((resolve) => signal.addEventListener('abort', resolve)),
    });
    await run('copyResults');
    assert.match(await vscode.env.clipboard.readText(), /^Incomplete: it was still running\.\nEndless/);
    await run('stop');
    await running;
    assert.deepEqual(JSON.parse(await saved('saveResultsAsJson')), [{ incomplete: 'stopped before the end' }]);
  });

  it('tells a name filter that lets no file through from having no hits', async () => {
    await workspaceWith({ 'a.jar': rawZip([{ name: 'conf/' }, { name: 'conf/a.xml', content: 'port' }]) });
    await run('refresh');
    for (const [names, expected] of [
      ['*.xlm', /: the name filter matches no entry, so nothing was searched\.$/],
      ['conf', /: the name filter matches no file, only folders or archives such as conf,/],
      ['*.xml', /: no hits\.$/],
    ]) {
      await run('findText', { pattern: 'absent', names });
      assert.match(await message(), expected);
    }
  });

  it('does not take a project that is not compiled for one that uses nothing', () =>
    inProject(['lib:2'], async (lib) => {
      await run('compareSelected', lib(2), [lib(2), lib(3)]);
      await run('compareApi');
      assert.match(
        await message(),
        /^Incomplete: .*shop is not compiled yet.*\n.*not known whether any is used here\.$/,
      );
      assert.equal((await resultLabels())[0], 'Can break compiled code');
      const [first, change] = JSON.parse(await saved('saveResultsAsJson'));
      assert.match(first.incomplete, /shop is not compiled yet/);
      assert.equal(change.usedBy, null);

      await run('findUsages', 'p.Lib#close');
      assert.match(await message(), /^Incomplete: shop is not compiled yet\.\n.*: none/);
      await run('listLibraries');
      assert.match(await message(), /^Libraries in/);
    }));

  it('names a library that is not downloaded in Open Address, in a report and in the SBOM', () =>
    inProject(['lib:2', 'absent:1'], async () => {
      const [told] = await answering({ showErrorMessage: async () => {} }, () => run('openAddress', 'far.away.Unseen'));
      assert.match(
        told,
        /^Incomplete: the class path has 1 gap \(.*g:absent:1 is not downloaded\).* is not in the rest$/,
      );

      await run('listLibraries');
      assert.match(await message(), /^Incomplete: the class path has 1 gap/);
      assert.match(await saved('saveResultsAsCsv'), /\nMissing from the class path: .*g:absent:1 is not downloaded/);

      const [classPath] = (await services()).roots.projects.known;
      const bom = JSON.parse(await saved('exportSbom', { classPath }, undefined));
      assert.deepEqual(bom.compositions, [{ aggregate: 'incomplete' }]);
      assert.match(bom.metadata.properties[0].value, /g:absent:1 is not downloaded/);
    }));

  it('offers a library that is not downloaded when asked why one is here', () =>
    inProject(['lib:2', 'absent:1'], async () => {
      const showQuickPick = async (items) => items.find(({ description }) => description === 'g · not downloaded');
      await answering({ showQuickPick }, () => run('whyLibrary'));
      assert.deepEqual((await resultLabels()).slice(-2), ['absent 1', '  declared by shop']);
    }));

  it('leads the checksums', async () => {
    const { at } = await workspaceWith({ 'a.zip': rawZip([{ name: 'd/a' }, { name: 'd/b', content: 'b', crc: 1 }]) });
    await run('showChecksums', { address: at('a.zip#d/') });
    assert.match(
      vscode.window.activeTextEditor.document.getText(),
      /^Incomplete: 1 item .*\nNot read: .*wrong CRC.*d\/b/,
    );
  });
});
