import { unlessUnreadable } from '../../snapshot/snapshot';
import { defineCheck, inEach } from '../check';

const LARGEST = 1024 * 1024;

export const imageSize = defineCheck({
  name: 'image-size',
  summary: 'Images over 1 MB',
  fix: 'Scale it down or compress it.',
  area: 'structure',
  cap: 1,
  harm: 1,
  severity: 'warning',
  run: ({ pages, tree }) =>
    inEach(pages, async ({ held }) => {
      const images = held.filter(
        ({ rule, target = '' }) => rule === 'link' && /\.(?:png|jpe?g|gif|webp|svg|avif|bmp)$/i.test(target),
      );
      const sizes = await Promise.all(
        images.map(async ({ target = '' }) => (await unlessUnreadable(tree.read(target)))?.length ?? 0),
      );
      return images.flatMap(({ text: claim, line, column }, at) => {
        const size = sizes[at] ?? 0;
        return size > LARGEST
          ? [
              {
                line,
                column,
                claim,
                message: `the image ${claim} has ${(size / LARGEST).toFixed(1)} MB, which is over 1 MB`,
              },
            ]
          : [];
      });
    }),
});
