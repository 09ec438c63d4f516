import type { Call } from '../call';
import { make } from './make';
import { packageScripts } from './package-scripts';
import { scriptFile } from './script-file';
import type { Tool } from './tool';

const TOOLS: readonly Tool[] = [packageScripts, make, scriptFile];

export function toolFor(call: Call): Tool | undefined {
  return TOOLS.find((tool) => tool.handles(call));
}
