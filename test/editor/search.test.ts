import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, before, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { childrenOf } from '../../src/editor/results/resultNode';
import { writeFiles } from '../support/scratch';
import { zipOf } from '../support/zip';
import {
  closeEditors,
  emptyWorkspace,
  eventually,
  resultLabels,
  run,
  services,
  withSettings,
  workspaceWith,
} from './support';

const message = async () => (await services()).results.view.message;

function selected() {
  const { document, selection } = vscode.window.activeTextEditor;
  return `${document.uri.path.split('/').at(-1)}:${selection.start.line + 1}:${document.getText(selection)}`;
}

describe('Find Text', () => {
  before(emptyWorkspace);
  afterEach(async () => {
    await closeEditors();
    emptyWorkspace();
  });

  it('groups hits by archive and entry, and selects each in turn whatever the encoding', async () => {
    const inner = zipOf({
      'latin.properties': Buffer.from('a=b\r\nkey=ä Größe', 'latin1'),
      'escaped.properties': 'key=Gr\\u00f6\\u00dfe',
      'wide.txt': Buffer.from('\ufeff\n\n😀 größe', 'utf16le'),
      'META-INF/MANIFEST.MF': 'A: b\r\n c\r\nName: Grö\r\n ße\r\n',
    });
    await workspaceWith({ 'a.war': zipOf({ 'lib/b.jar': inner }) });
    await run('findText', { pattern: 'größe' });
    assert.match(await message(), /4 hits in 4 entries of 1 archive\.$/);
    assert.deepEqual((await resultLabels()).slice(0, 3), ['b.jar', '  latin.properties', '    key=ä Größe']);
    const expected = [
      'latin.properties:2:Größe',
      'escaped.properties:1:Gr\\u00f6\\u00dfe',
      'wide.txt:3:größe',
      'MANIFEST.MF:2:Größe',
    ];
    for (const selection of [...expected, expected[0]]) {
      await run('nextResult');
      await eventually(() => assert.equal(selected(), selection));
    }
    await run('previousResult');
    await eventually(() => assert.equal(selected(), expected[3]));
  });

  it('shows the bytes around a hit in binary data, of an image too', async () => {
    const data = Buffer.concat([
      Buffer.from('\0\r\n\r'),
      Buffer.alloc(20_000),
      Buffer.from('\r\nab secret'),
      Buffer.alloc(9),
    ]);
    await workspaceWith({ 'a.jar': zipOf({ 'logo.png': data }) });
    await run('findText', { pattern: 'secret' });
    await run('nextResult');
    await eventually(() => assert.equal(selected(), 'logo.png.hexdump:514:secret'));
    const lines = vscode.window.activeTextEditor.document.getText().split('\n');
    assert.equal(lines[0], 'Bytes 11,808 to 20,024 of 20,024');
    assert.equal(lines[513], '00004e20  00 00 00 00 0d 0a 61 62 20 73 65 63 72 65 74 00  |......ab secret.|');
  });

  it('opens a hit in the code page that it was found in', async () => {
    const source = Buffer.from('class A {}\n// \xec\xee\xe9 \xef\xe0\xf0\xee\xeb\xfc', 'latin1');
    await workspaceWith({ 'a.jar': zipOf({ 'A.java': source }) });
    await run('findText', { pattern: 'пароль' });
    assert.deepEqual(await resultLabels(), ['a.jar', '  A.java', '    // мой пароль']);
    await run('nextResult');
    await eventually(() => assert.equal(selected(), 'A.java:2:пароль'));
  });

  it('tells having no archives from having no hits', async () => {
    await workspaceWith({ 'a.jar': zipOf({ 'a.txt': 'a' }) });
    await run('refresh');
    await run('findText', { pattern: 'absent' });
    assert.match(await message(), /no hits\.$/);
    emptyWorkspace();
    await run('refresh');
    await run('runAgain');
    assert.match(await message(), /There are no archives to look in\. Add an archive or folder/);
  });

  it('applies case, whole word, regex and the name filter', async () => {
    await workspaceWith({ 'a.jar': zipOf({ 'a.xml': 'Port\nport\nports', 'a.txt': 'port' }) });
    const hits = async (query) => {
      await run('findText', { names: '*.xml', ...query });
      return (await resultLabels()).slice(2).map((label) => label.trim());
    };
    assert.deepEqual(await hits({ pattern: 'port', matchCase: true }), ['port', 'ports']);
    assert.deepEqual(await hits({ pattern: 'port', wholeWord: true }), ['Port', 'port']);
    assert.deepEqual(await hits({ pattern: '\\p{Alpha}{5}', regex: true }), ['ports']);
  });

  it('states a bad archive and a cap beside the results, and lists a binary hit as such', async () => {
    await workspaceWith({
      'a.jar': '<html>',
      'b.jar': zipOf({ 'x.bin': '\0needle needle', 'y.txt': 'needle\n'.repeat(9) }),
    });
    await withSettings({ 'search.maxResults': 3 }, () => run('findText', { pattern: 'needle' }));
    assert.match(
      await message(),
      /^Incomplete: stopped at 3 hits.*; 1 item could not be read\.\n.*3 hits in 2 entries/,
    );
    const [unread, found] = (await services()).results.nodes;
    assert.match(unread.children[0].description, /HTML page/);
    assert.deepEqual(
      childrenOf(found.children[0]).map(({ description }) => description),
      ['binary'],
    );
  });

  it('stops a catastrophic regex, and searches on afterwards', async () => {
    await workspaceWith({ 'a.jar': zipOf({ 'a.txt': `${'a'.repeat(60)}!` }) });
    const running = run('findText', { pattern: '^(a+)+$', regex: true });
    // Long enough for the worker to be stuck in the match. If it is not yet, stopping is only easier.
    await new Promise((resolve) => setTimeout(resolve, 1000));
    await eventually(async () => assert.match(await message(), /Reading/));
    await run('stop');
    await running;
    assert.match(await message(), /^Incomplete: stopped before the end/);
    await run('findText', { pattern: 'a!' });
    assert.match(await message(), /1 hit in 1 entry/);
  });

  it('sees a rebuilt archive on Run Again, and obeys the depth and loose-file settings', async () => {
    const { folder } = await workspaceWith({ 'a.jar': zipOf({ 'a.txt': 'old' }), 'loose.txt': 'new' });
    await run('findText', { pattern: 'new' });
    assert.match(await message(), /no hits/);
    await writeFiles(folder, { 'a.jar': zipOf({ 'b.jar': zipOf({ 'a.txt': 'new' }) }) });
    await run('runAgain');
    assert.deepEqual(await resultLabels(), ['b.jar', '  a.txt', '    new']);
    await withSettings({ 'search.archiveDepth': 1, 'search.includeLooseFiles': true }, () => run('runAgain'));
    assert.deepEqual(await resultLabels(), ['Files on disk', '  loose.txt', '    new']);
  });

  it('saves and copies results, keeping a formula as text, and remembers the search', async () => {
    const { folder } = await workspaceWith({ 'a.jar': zipOf({ 'a.txt': '=SUM(1,2)' }) });
    await run('findText', { pattern: 'sum' });
    await run('saveResultsAsCsv', vscode.Uri.file(join(folder, 'r.csv')));
    await run('saveResultsAsJson', vscode.Uri.file(join(folder, 'r.json')));
    await run('copyResults');
    const address = `${join(folder, 'a.jar')}#a.txt`;
    const csv = `\ufeffaddress,kind,line,column,text\r\n${address},text,1,1,"'=SUM(1,2)"\r\n`;
    assert.equal(readFileSync(join(folder, 'r.csv'), 'utf8'), csv);
    const rows = [{ address, kind: 'text', line: 1, column: 1, text: '=SUM(1,2)' }];
    assert.deepEqual(JSON.parse(readFileSync(join(folder, 'r.json'), 'utf8')), rows);
    assert.match(await vscode.env.clipboard.readText(), /\n {4}=SUM\(1,2\) {2}line 1$/);
    const { version, items } = (await services()).context.workspaceState.get('recentSearches');
    assert.deepEqual([version, items[0]], [1, { pattern: 'sum' }]);
  });
});
