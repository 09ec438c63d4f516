import type { Check } from '../check';
import { count } from './count';
import { deprecated } from './deprecated';
import { duplicate } from './duplicate';
import { freshness } from './freshness';
import { goneRoute } from './gone-route';
import { headingLevel } from './heading-level';
import { imageAlt } from './image-alt';
import { imageSize } from './image-size';
import { issueRef } from './issue-ref';
import { license } from './license';
import { llmsTxt } from './llms-txt';
import { missingFile } from './missing-file';
import { moduleReach } from './module-reach';
import { orphan } from './orphan';
import { packageImage } from './package-image';
import { privateDetail } from './private-detail';
import { required } from './required';
import { scriptShare } from './script-share';
import { secret } from './secret';
import { setting } from './setting';
import { singleTitle } from './single-title';
import { size } from './size';
import { staleness } from './staleness';
import { stub } from './stub';
import { undocumentedEnv, undocumentedExport, undocumentedFlag, undocumentedRoute } from './undocumented';
import { untestedExport } from './untested-export';
import { url } from './url';

export const CHECKS: readonly Check[] = [
  ...[staleness, freshness],
  ...[
    headingLevel,
    singleTitle,
    orphan,
    stub,
    duplicate,
    imageAlt,
    imageSize,
    packageImage,
    llmsTxt,
    missingFile,
    license,
    deprecated,
  ],
  ...[undocumentedExport, undocumentedFlag, undocumentedEnv, undocumentedRoute, goneRoute, count, setting],
  ...[required, moduleReach, scriptShare, untestedExport, size],
  ...[secret, privateDetail, url, issueRef],
];
