// The releases of VS Code that the tests run on; JARDIVE_VSCODE chooses one.

export interface Release {
  readonly vscode: string;
  readonly codeServer: string;
  /** The Node that this release's extension host runs on. */
  readonly node: string;
}

const RELEASES: Readonly<Record<string, Release | undefined>> = {
  current: { vscode: '1.139.1', codeServer: '4.139.1', node: '24.21.0' },
  oldest: { vscode: '1.100.3', codeServer: '4.100.3', node: '20.19.0' },
};

export function chosenRelease(): Release {
  const name = process.env.JARDIVE_VSCODE || 'current';
  const release = RELEASES[name];
  if (!release) throw new Error(`JARDIVE_VSCODE is "${name}": expected ${Object.keys(RELEASES).join(' or ')}`);
  return release;
}
