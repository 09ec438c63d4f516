import { defineCheck, inEach } from '../check';

export const imageAlt = defineCheck({
  name: 'image-alt',
  summary: 'Images without alt text',
  fix: 'Say what the image shows. In HTML, alt="" marks one that is only decoration.',
  area: 'structure',
  cap: 2,
  harm: 1,
  severity: 'warning',
  run: ({ pages }) =>
    inEach(pages, ({ doc }) =>
      doc.imagesWithoutAlt.map((place, _, all) => ({
        ...place,
        message: 'the image has no alt text',
        weight: 1 / all.length,
      })),
    ),
});
