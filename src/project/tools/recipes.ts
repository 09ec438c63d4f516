// What make, just and task have in common.
import type { Script } from './tool';

export interface Recipe {
  prerequisites: string[];
  lines: string[];
}

/** The recipes by these names, and all that they need. `undefined` if one of the names has none. */
export function recipeScripts(
  recipes: Pick<ReadonlyMap<string, Recipe>, 'get'>,
  names: string[],
  folder: string,
): Script[] | undefined {
  if (names.length === 0 || !names.every((name) => recipes.get(name))) return undefined;
  const scripts: Script[] = [];
  const wanted = new Set(names);
  for (const name of wanted) {
    const recipe = recipes.get(name);
    if (!recipe) continue;
    for (const prerequisite of recipe.prerequisites) wanted.add(prerequisite);
    const lines = recipe.lines.map((line) => line.replace(/^[\s@+-]+/, '').replace(/\{\{[^{}]*\}\}/g, '$$VALUE'));
    scripts.push({ name, body: lines.join('\n'), folder });
  }
  return scripts;
}
