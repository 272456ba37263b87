// The entry point of `jardive mcp`: every tool. It is a bundle of its own, so no other command loads the protocol's SDK.
import type { Serve } from './features/mcp/mcp';
import { serveTools } from './features/mcp/toolServer';
import { readTool } from './features/cat/tool';
import { compareTool } from './features/diff/tool';
import { classPathTool } from './features/classpath/tool';
import { findEntryTool, findTextTool } from './features/find/tool';
import { librariesTool } from './features/libraries/tool';
import { findSubtypesTool } from './features/subtypes/tool';
import { checkLinkageTool } from './features/check/tool';
import { infoTool } from './features/info/tool';
import { findSymbolTool } from './features/symbols/tool';
import { findUsagesTool } from './features/refs/tool';
import { whichClassTool } from './features/which/tool';

const TOOLS = {
  read: readTool,
  find_symbol: findSymbolTool,
  which_class: whichClassTool,
  find_entry: findEntryTool,
  find_text: findTextTool,
  find_usages: findUsagesTool,
  find_subtypes: findSubtypesTool,
  archive_info: infoTool,
  class_path: classPathTool,
  libraries: librariesTool,
  check_linkage: checkLinkageTool,
  compare: compareTool,
};

export const serve: Serve = (options) => serveTools(TOOLS, options);
