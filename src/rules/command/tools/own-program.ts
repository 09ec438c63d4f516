import { declaredPrograms, isWellKnown, PROGRAM_MANIFESTS } from '../../manifests/programs';
import { broken, holds } from '../../rule';
import type { Tool } from './tool';

/** Any other program may be one that this repository ships. If it is not, that it is installed is the reader's affair. */
export const ownProgram: Tool = {
  handles: ({ argv: [program = ''] }) => /^[a-z][\w-]+$/.test(program) && !isWellKnown(program),
  watches: () => ({ stems: PROGRAM_MANIFESTS }),
  async resolve({ argv: [wanted = ''] }, tree) {
    const offered = await declaredPrograms(tree);
    if (offered.has(wanted)) return holds();
    const choice = { wanted, offered: [...offered] };
    return broken(`no manifest declares a program "${wanted}"`, {
      weight: 'hunch',
      needsChange: true,
      choice,
    });
  },
};
