// Test files share a process, so none may leave its clock behind.
import { afterAll, vi } from 'vitest';

afterAll(() => void vi.useRealTimers());
