import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Short files that run long. Left to the end, as their size would have it, they keep one core busy and the rest idle. */
const LONG =
  /packaging\/npm|cli\/novels|documents\/traces|sharing\/simulation|editor\/(?:typing|start|scene)/;

export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isLong = ({ moduleId }: TestSpecification) => Number(LONG.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}
