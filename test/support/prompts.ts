// VS Code's quick input and notifications, as a writer uses them. A toast stays until it is closed (workbench.ts).
import type { Page } from 'playwright-core';
import { vi } from 'vitest';

export function promptsOf(page: Page) {
  const widget = page.locator('.quick-input-widget');
  const box = (placeholder: string) => widget.getByPlaceholder(placeholder);
  const row = (text: string | RegExp) => widget.locator('.monaco-list-row').filter({ hasText: text }).first();
  const toasts = page.locator('.notifications-toasts .notification-toast');
  const toast = (text: string | RegExp) => toasts.filter({ hasText: text });
  return {
    widget,
    box,
    row,
    toasts,
    toast,
    /** Types into the box with this placeholder, and presses Enter. */
    async answer(placeholder: string, text: string) {
      await box(placeholder).fill(text);
      await box(placeholder).press('Enter');
    },
    press: (text: string | RegExp, button: string) =>
      toast(text).getByRole('button', { name: button }).click(),
    /** Waits for this notification, and closes it and any other that says the same. */
    async dismiss(text: string | RegExp) {
      await toast(text).first().waitFor();
      // The button shows only under the pointer, and a toast that is still sliding in moves away from it.
      await vi.waitFor(
        async () => {
          const first = toast(text).first();
          while ((await first.count()) > 0) {
            await first.hover({ timeout: 2000 });
            await first.getByRole('button', { name: /^Clear Notification/ }).click({ timeout: 2000 });
          }
        },
        { timeout: 60_000 },
      );
      await page.mouse.move(0, 0);
    },
  };
}
