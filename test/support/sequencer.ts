import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** The longest files. One that began last would leave the other workers idle until its end. */
const FIRST = [
  'browser/unread.',
  'browser/links/turn.',
  'simulation/simulation.',
  'browser/links/partition.',
  'browser/links/backlog.',
  'browser/links/direct.',
  'popup/screens.',
  'page/chromium.',
  'page/firefox.',
  'scripts/start.',
  'extension/background.',
];

function rank({ moduleId }: TestSpecification): number {
  const index = FIRST.findIndex((part) => moduleId.includes(`/test/${part}`));
  return index < 0 ? FIRST.length : index;
}

/** Vitest's own order knows no times on a fresh clone. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).sort((one, other) => rank(one) - rank(other));
  }
}
