// `archive_info` for coding agents.
import { text } from '../../operation/option';
import { scopeOf } from '../../search/scope';
import { defineTool } from '../../tool/tool';
import { infoLines } from './facts';
import { infoOperation } from './operation';

export const infoTool = defineTool({
  title: 'Tell what a jar is',
  description: `Gives a jar's coordinates, licence, Java release, module, main class, services, signature, sizes and inner libraries.`,
  options: {
    address: text('', 'an address, or group:artifact:version', { isRequired: true }),
    ...infoOperation.options,
  },
  async *answer(call, options) {
    const address = await call.resolve(options.address);
    for await (const found of infoOperation.run(call, scopeOf([address]), options)) {
      yield call.show(address);
      yield* infoLines(found);
    }
  },
});
