// `jardive info`: what is this?
import { formatAddress } from '../../archive/address';
import { JSON_OPTION, defineCommand } from '../../cli/command';
import { usageError } from '../../operation/option';
import { infoLines } from './facts';
import { infoOperation } from './operation';

const STYLES = { good: 'added', warning: 'changed', bad: 'hit', remark: 'dim' } as const;

export const command = defineCommand({
  summary: 'Tell what an archive is, and verify its signature',
  usage: ['info [options] PATH...'],
  description: `Prints an archive's coordinates, licence, Java release, module, main class, services, native libraries,
signature, largest parts and the libraries inside. It exits with 1 if the signature is broken. No certificate
chain is checked, so intact does not mean trusted.`,
  options: { ...infoOperation.options, ...JSON_OPTION },
  examples: [
    ['info unknown.jar', 'what is this?'],
    ["info --json 'app.war#WEB-INF/lib/a.jar'", 'a jar inside another, with all its parts'],
  ],
  async run(invocation, options, paths) {
    if (paths.length === 0) throw usageError('expected the PATH of an archive');
    const { output } = invocation;
    let isBroken = false;
    let isFirst = true;
    for await (const found of invocation.results(infoOperation, await invocation.scope(paths), options)) {
      isBroken ||= found.signature.state === 'broken';
      if (options.json) continue;
      output.line((isFirst ? '' : '\n') + output.paint('archive', formatAddress(found.address)));
      for (const line of infoLines(found, (text, tone) => (tone ? output.paint(STYLES[tone], text) : text)))
        output.line(line);
      isFirst = false;
    }
    return isBroken ? 'no' : 'done';
  },
});
