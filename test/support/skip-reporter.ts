import type { Reporter, TestModule } from 'vitest/node';

/** Ends a run with the suites that were skipped for a reason, which the default reporter only counts. */
export default class SkipReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const suitesByNote = new Map<string, string[]>();
    for (const test of modules.flatMap((module) => [...module.children.allTests('skipped')])) {
      const result = test.result();
      if (result.state !== 'skipped' || !result.note) continue;
      const suite = test.parent.type === 'suite' ? test.parent.fullName : test.name;
      const suites = suitesByNote.get(result.note) ?? [];
      suitesByNote.set(result.note, [...suites, `  - ${suite} (${test.module.relativeModuleId})`]);
    }
    for (const [note, suites] of suitesByNote) console.log([`SKIPPED. ${note}`, ...suites, ''].join('\n'));
  }
}
