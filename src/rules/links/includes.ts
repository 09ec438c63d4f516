import type { Outline } from '../../documents/outline';
import { folderOf, joinInside } from '../../support/paths';
import type { Scene } from '../rule';
import type { Site } from './sites';

const MOST_INCLUDED = 200;

/** The docs that a generator puts into a page, at any depth. `undefined` stands for one that cannot be found. */
export async function includedIn(page: string, scene: Scene, site?: Site): Promise<(Outline | undefined)[]> {
  const outlines: (Outline | undefined)[] = [];
  const paths = new Set([page]);
  for (const path of paths) {
    const outline = await scene.outlineOf(path);
    if (path !== page) outlines.push(outline);
    for (const name of outline?.includes ?? []) {
      const readings = [folderOf(path), site?.home ?? '', site?.root ?? ''].map((base) => joinInside(base, name));
      const found = readings.find((reading) => reading !== undefined && scene.tree.files.has(reading));
      if (found === undefined || paths.size > MOST_INCLUDED) outlines.push(undefined);
      else paths.add(found);
    }
  }
  return outlines;
}
